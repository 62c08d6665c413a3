module Ssvh.Properties.ExternalProgramTests

open System
open Expecto
open Ssvh.Experiments
open Ssvh.Properties.Support

/// Counts its requests in a file, so that the count outlives a crash, and misbehaves on some of them.
let private moody =
    """echo started >>starts
while read -r header && read -r points && read -r rows && read -r labels; do
  echo "$header" >>requests
  echo some chatter
  case $(($(wc -l <requests))) in
    2) echo "out of luck" >&2; exit 3 ;;
    4) exec sleep 60 ;;
    6) echo "ssvh error no good" ;;
    7) echo "ssvh ok 1 2" ;;
    *) echo "ssvh ok 1 0 0 0 1 0 0 0 1" ;;
  esac
done
"""

/// Gives each row of the answer its neighbours' labels, or each topic the words that share a document with its seeds.
let private voter =
    """{ split($0, header); getline; size = split($0, data); getline; labelled = split($0, rows); getline; split($0, given)
  k = header[4]; split("", label); split("", vote); split("", heard)
  for (r = 1; r <= labelled; r++) for (c = 1; c <= k; c++) label[rows[r], c] = given[(r - 1) * k + c]
  for (e = 1; e <= size; e += 3) for (c = 1; c <= k; c++) heard[data[e], c] += data[e + 2] * label[data[e + 1], c]
  for (e = 1; e <= size; e += 3) for (c = 1; c <= k; c++)
    vote[data[e + 1], c] += data[e + 2] * (header[1] == "network" ? label[data[e], c] : heard[data[e], c] ^ 2)
  printf "ssvh ok"
  for (r = 1; r <= header[header[1] == "network" ? 2 : 3]; r++) for (c = 1; c <= k; c++)
    printf " %g", vote[r, c] + (header[1] == "network" ? heard[r, c] : 0)
  print ""; exit }
"""

let private needsShell () =
    if OperatingSystem.IsWindows() then
        skiptest "the test's program needs POSIX tools"

let private scores name scenario =
    test $"a program can fit {name}" {
        needsShell ()
        use scratch = new Scratch()
        scratch.Write("vote.awk", voter) |> ignore

        scratch.Write(
            "vote.sh",
            "read -r a; read -r b; read -r c; read -r d\nprintf '%s\\n' \"$a\" \"$b\" \"$c\" \"$d\" | awk -f vote.awk"
        )
        |> ignore

        let yaml =
            $"replicates: 1\nscenario: {scenario}\nmethods: [{{method: command, run: [sh, vote.sh]}}]\nmetrics: [accuracy]"

        let result = Studies.Run(Study.Load(scratch.Write("study.yaml", yaml)), RunOptions(AllowCommands = true))
        Expect.isGreaterThan (Seq.exactlyOne result.Rows).Mean 0.8 "the accuracy"
    }

let private misbehaviour =
    test "a program's crash, hang or bad answer fails that replicate alone" {
        needsShell ()
        use scratch = new Scratch()
        scratch.Write("moody.sh", moody) |> ignore

        let yaml =
            "replicates: 9\nscenario: {n: 50}\nmethods: [{method: command, run: [sh, moody.sh, '$(touch injected)'], time_limit: 3}]"

        let study = Study.Load(scratch.Write("study.yaml", yaml))
        expectRefusal [ "--allow-commands" ] (fun () -> Studies.Run(study, RunOptions()))
        let result = Studies.Run(study, RunOptions(AllowCommands = true, Jobs = 1, Folder = scratch.Path "out"))
        let statuses = [ for line in (scratch.Read "out/replicates.csv").Trim().Split('\n')[1..] -> line.Split(',')[2] ]
        Expect.equal statuses [ "ok"; "failed"; "ok"; "timeout"; "ok"; "failed"; "failed"; "ok"; "ok" ] "statuses"
        expectText (String.concat "\n" result.Notes) [ "exit code 3"; "no good"; "9 are needed"; "--replicate 2" ]
        expectText (scratch.Read "requests") [ "fit 50 3 3 30 " ]
        Expect.equal (scratch.Read "starts") (String.replicate 3 "started\n") "one start, and one after each death"
        Expect.isFalse (IO.File.Exists(scratch.Path "injected")) "no shell read the arguments"
    }

[<Tests>]
let tests =
    testList
        "programs"
        [ misbehaviour
          scores "a network" "{kind: dcmm, n: 200, degree: 20, pure_share: 1, label_ratio: 0.3}"
          scores "topics" "{kind: plsi, documents: 100, words: 100, keywords: 3}" ]
