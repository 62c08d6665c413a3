/// What a user's program is sent for each kind of data, and how its answer becomes a fit. docs/extending.md describes it.
module internal Ssvh.Experiments.ProgramProtocol

open System
open System.Globalization
open MathNet.Numerics.LinearAlgebra
open Ssvh.Core.Networks
open Ssvh.Core.Numerics
open Ssvh.Core.Topics
open Ssvh.Core.VertexHunting

/// One draw's request, and the shape and meaning of its answer.
type Exchange =
    { Word: string
      Sizes: int * int
      Data: float seq
      Labelled: int seq
      Labels: Dense
      Answer: int * int
      ToFit: Matrix<float> -> obj }

let private ofPoints (cloud: PointCloud) =
    { Word = "fit"
      Sizes = cloud.X.Rows, cloud.X.Columns
      Data = cloud.X.Transpose().Values
      Labelled = cloud.LabelledRows
      Labels = cloud.Pi
      Answer = cloud.K, cloud.X.Columns
      ToFit = fun vertices -> VertexFit(Special.CommandName, vertices) }

let private ofNetwork (input: NetworkInput) =
    { Word = "network"
      Sizes = input.Network.NodeCount, input.Network.EdgeCount
      Data =
        input.Network.Edges()
        |> Seq.collect (fun (struct (i, j, weight)) -> [ float (i + 1); float (j + 1); weight ])
      Labelled = input.Rows
      Labels = input.Pi
      Answer = input.Network.NodeCount, input.K
      ToFit = fun memberships -> NetworkFit(Special.CommandName, input, memberships) }

let private ofTopics (problem: TopicProblem) =
    let documents, words = problem.Corpus.DocumentIds.Count, problem.Corpus.Vocabulary.Count

    { Word = "topics"
      Sizes = documents, words
      Data =
        seq {
            for document in 0 .. documents - 1 do
                for struct (word, count) in problem.Corpus.Counts document do
                    yield! [ float (document + 1); float (word + 1); count ]
        }
      Labelled = problem.Seeds
      Labels = problem.Pi.AppendColumns(Dense(problem.Pi.Rows, problem.K - problem.SeededTopics))
      Answer = words, problem.K
      ToFit = fun topics -> TopicFit(Special.CommandName, problem, topics) }

let exchange (data: obj) : Exchange =
    match data with
    | :? NetworkInput as input -> ofNetwork input
    | :? TopicProblem as problem -> ofTopics problem
    | _ -> ofPoints (unbox data)

let request (exchange: Exchange) (seed: int) : string =
    let line (values: float seq) = String.Join(' ', values |> Seq.map _.ToString("R", CultureInfo.InvariantCulture)) + "\n"

    let first, second = exchange.Sizes

    String.Concat
        [ exchange.Word + " "
          line [ first; second; exchange.Labels.Columns; exchange.Labels.Rows; seed ]
          line exchange.Data
          line (exchange.Labelled |> Seq.map (fun row -> float (row + 1)))
          line (exchange.Labels.Transpose().Values) ]

let parse (exchange: Exchange) (reply: string) : obj =
    let rows, columns = exchange.Answer

    match reply.Split(' ', StringSplitOptions.RemoveEmptyEntries) |> List.ofArray with
    | "ok" :: numbers when numbers.Length = rows * columns ->
        let values = numbers |> List.map (fun text -> Double.Parse(text, CultureInfo.InvariantCulture))
        exchange.ToFit(Matrix<float>.Build.DenseOfRowMajor(rows, columns, values))
    | "ok" :: numbers -> invalidOp $"the program sent {numbers.Length} numbers; {rows * columns} are needed"
    | "error" :: words -> invalidOp (String.concat " " words)
    | _ -> invalidOp "the program's reply must start with 'ssvh ok' or 'ssvh error'"
