/// The keys of a study file outside its scenario. The reader and the JSON Schema both come from these.
module internal Ssvh.Experiments.StudyKeys

let private mostReplicates = 100_000_000
let private text name help = Parameter.Optional(name, Phrase, help)
let private statistic help = Parameter.Optional("statistic", Choice [ "median"; "mean" ], help)

let count: Parameter = Parameter.Integer("replicates", 100, 1, mostReplicates, "draws in each cell")

let top: Parameter list =
    [ text "name" "names the output folder; by default the file's name"
      text "description" "shown at the top of the report"
      Parameter("seed", Whole(0L, (1L <<< 53) - 1L), Some(Number 0.0), "fixes every draw") ]

let sections: string list =
    [ "plugins"; "replicates"; "scenario"; "sweep"; "exclude"; "methods"; "metrics"; "report"; "published" ]

/// Keys that start with this are the user's own, such as a place for anchors.
let ownPrefix: string = "x-"

let private anyNumber = Real(-1e100, 1e100)

let range: Parameter list =
    [ Parameter.Optional("from", anyNumber, "the first value")
      Parameter.Optional("to", anyNumber, "the last value")
      Parameter.Optional("count", Whole(2, Ssvh.Core.Limits.GridCells), "how many values")
      Parameter.Optional("step", anyNumber, "the gap between values, in place of count; for whole numbers 1 by default")
      Parameter.Boolean("log", false, "equal ratios in place of equal gaps") ]

let times: Parameter = Parameter.Number("times", 1.0, -1e100, 1e100, "what the scenario's key is multiplied by")

let precision: Parameter list =
    [ Parameter.Number("relative_se", 0.05, 1e-6, 1.0, "the standard error to reach, as a share of the statistic")
      statistic "the statistic to make precise; by default the report's if it names one, or else the mean"
      Parameter.Integer("min", 50, 2, mostReplicates, "fewest replicates in a cell")
      Parameter.Integer("max", 10_000, 2, mostReplicates, "most replicates in a cell") ]

let timeLimit: Parameter =
    Parameter.Optional("time_limit", Real(1e-3, 1e6), "seconds allowed for one fit; by default none, or 60 for a command")

let method: Parameter list =
    [ text "label" "the method's name in the results"
      timeLimit
      Parameter.Optional("expect", Phrases, "properties that ssvh verify must find to hold") ]

let report: Parameter list =
    [ statistic
          "what tables and figures show; by default a precision target's, the mean if a metric is a share, or else the median"
      Parameter.OneOf("spread", [ "se"; "mad" ], "what tables show in brackets")
      text "compare" "the label that other methods are paired against; by default the first"
      Parameter.Boolean("slopes", false, "fit the slope of the log statistic on the log of the first swept key") ]

let published: Parameter list =
    [ text "label" "the row's name"
      text "metric" "by default the first"
      Parameter.Optional("value", anyNumber, "the figure, in a study with no sweep") ]
