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

[<Tests>]
let tests =
    test "a program's crash, hang or bad answer fails that replicate alone" {
        if OperatingSystem.IsWindows() then
            skiptest "the test's program is a POSIX shell script"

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
