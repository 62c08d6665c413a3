/// The rules of the summaries on both sides of their thresholds, which are worked by hand.
module Ssvh.Properties.ThresholdTests

open Expecto
open Ssvh.Experiments
open Ssvh.Properties.Support
open Ssvh.Properties.GivenStudy

let private sample (count: int) (skewness: float) (kurtosis: float) : Statistics.Moments =
    { Count = count; Mean = 1.0; MeanSe = 0.1; Sd = 0.5; Skewness = skewness; Kurtosis = kurtosis }

let private need (target: float) (values: float[]) =
    let rule = design ("replicates: {relative_se: " + string target + ", max: 1000}") [ "a" ]
    Stopping.from (results rule [ [ values ] ]) 0 values.Length

let private alternating (count: int) = Array.init count (fun i -> if i % 2 = 0 then 2.0 else 8.0)

let private cases =
    [ // 2.5 √(6 · 8 / (11 · 13)) = 1.44841, 2.5 √(6 / 24) = 1.25 and √(400 / 25) = 4.
      for count, limit in [ 10, 1.44841; 3, 1.25; 400, 4.0 ] do
          test $"the skewness that {count} values may have" {
              let isHeavy skewness = (Intervals.mean (sample count skewness 3.0)).Has HeavyTail
              let found = List.map isHeavy [ limit - 1e-4; limit + 1e-4; 1e-4 - limit; -1e-4 - limit ]
              Expect.equal found [ false; true; false; true ] "heavy"
          }
      test "the kurtosis that a sample may have" {
          let isHeavy (count, kurtosis) = Intervals.hasHeavyTail 25.0 (sample count 0.0 kurtosis)
          let found = List.map isHeavy [ 20, 6.0; 20, 6.01; 90, 9.0; 90, 9.01 ]
          Expect.equal found [ false; true; false; true ] "heavy"
          Expect.isFalse (Intervals.hasHeavyTail 25.0 (sample 2 1.0 1.0)) "two values have no skewness"
      }
      test "a mean needs 40 values that differ" {
          Expect.isTrue ((Intervals.mean (sample 39 0.0 3.0)).Has FewReplicates) "39"
          Expect.isTrue (Intervals.mean (sample 40 0.0 3.0)).Caution.IsNone "40"
          Expect.isTrue ((Intervals.mean { sample 40 0.0 3.0 with Sd = 0.0 }).Has NoSpread) "all the same"
      }
      for ones, count in [ 0, 1; 1, 2; 4, 16; 5, 16; 11, 16; 12, 16; 16, 16 ] do
          test $"Agresti and Coull's interval for {ones} of {count}" {
              let values = Array.init count (fun i -> if i < ones then 1.0 else 0.0)
              let found = Intervals.share (Statistics.moments values)
              let plain, centre = float ones / float count, float (ones + 2) / float (count + 4)
              let se = sqrt (centre * (1.0 - centre) / float (count + 4))
              let wanted = if ones = 5 || ones = 11 then sqrt (plain * (1.0 - plain) / 15.0) else se
              expectNear 1e-12 found.Se wanted "the standard error"
              expectNear 1e-6 found.Lower (max 0.0 (centre - 1.959964 * se)) "the lower end"
              expectNear 1e-6 found.Upper (min 1.0 (centre + 1.959964 * se)) "the upper end"
          }
      for name, values, error, next in
          [ "equal values", Array.create 20 3.0, sqrt 2.0 / 20.0, 30
            "few values, whose error is doubled", alternating 26, 2.0 * 0.6 / 5.0, 36
            "40 values", alternating 40, 0.6 / sqrt 39.0, 50
            "many values", alternating 82, 0.6 / 9.0, 102 ] do
          test $"the relative error that stops {name}" {
              Expect.isTrue (need (error * 1.001) values).IsFinished "just within the target"
              Expect.equal (need (error * 0.999) values).Count next "just outside it"
          }
      test "remarks count each kind of message and point to its first replicate" {
          let found = resultsOf "" [ [ Array.create 6 2.0; [| 2.0; failed; timedOut; failed; 2.0; failed |] ] ]
          let series = (Array.concat (found.Cell 0))[0]
          series.Set(1, Status.Done, 2.0, "1 node is alone\nslow")
          series.Set(2, Status.Done, 2.0, "25 nodes is alone")
          series.Set(3, Status.Done, 2.0, "25 nodes is alone")
          series.Set(4, Status.Failed, nan, "slow\n7")

          let remarks =
              [ for remark in Remarks.all found [| Stopping.Finished(6, true) |] ->
                    remark.Method, remark.IsFailure, remark.Message, remark.Times, remark.Replicate ]

          let wanted =
              [ 0, false, "1 node is alone", 3, 1
                0, false, "slow", 1, 1
                0, true, "slow\n7", 1, 4
                1, true, "it failed", 3, 1
                1, true, "it ran out", 1, 2 ]

          Expect.equal remarks wanted "the remarks"
      } ]

[<Tests>]
let tests = testList "summary thresholds" cases
