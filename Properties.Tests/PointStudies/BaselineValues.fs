/// Each baseline's answer on noisy, uneven points, against NumPy, SciPy or scikit-learn.
module Ssvh.Properties.BaselineValues

open Expecto
open MathNet.Numerics.LinearAlgebra
open Ssvh.Core.VertexHunting
open Ssvh.Properties.Support
open Ssvh.Properties.Simplices

/// Compositions and points given by formulas, so that another language can make the same ones.
let private shares (n: int) =
    Matrix<float>.Build.Dense(n, 3, (fun i k -> (1.05 + sin (float (2 * i * (k + 1) + k))) ** 2.0)).NormalizeRows 1.0

let private points (n: int) (d: int) =
    let vertices = Matrix<float>.Build.Dense(3, d, (fun k j -> cos (float (1 + k * (j + 2) + j))))
    (shares n * vertices).MapIndexed(fun i j x -> (x + 0.3 * sin (float (7 * i + 3 * j * j + i * i * j))) * float (1 + j))

let private labelled d = PointCloud(points 12 d, shares 8)

/// The first two shares of the four unlabelled points. The references refit scikit-learn's Ridge and PLSRegression
/// without each label in turn, and project on the simplex by bisection.
let private predicts name (hunter: IVertexHunter) d (choice: string) (expected: float list) =
    test name {
        let found = fit hunter (labelled d)
        let unlabelled = found.Compositions(points 12 d).SubMatrix(8, 4, 0, 2)
        expectSame 1e-6 unlabelled (matrix (List.chunkBySize 2 expected)) "shares"
        expectText found.Reason [ choice ]
    }

let private finds name (hunter: IVertexHunter) n tolerance (expected: float list) =
    test name {
        let found = fit hunter (PointCloud(points n 2, 3))
        expectNear tolerance (Losses.VertexError(found.Vertices, matrix (List.chunkBySize 2 expected))) 0.0 "distance"
    }

let private rowsOf (source: Matrix<float>) (rows: int list) = Matrix<float>.Build.DenseOfRowVectors(List.map source.Row rows)

let private mixedLabels =
    [| PartialLabel.Between([| 0.2; 0.8; 0.0 |], [| 0.2; 0.8; 0.0 |])
       PartialLabel.Largest(3, 2)
       PartialLabel.Between([| 0.5; 0.0; 0.0 |], [| 1.0; 1.0; 1.0 |]) |]

[<Tests>]
let tests =
    testList
        "point baselines"
        [ [ 0.0; 0.6104116; 0.4447713; 0.2144771; 0.86672; 0.0; 0.3040786; 0.3537951 ]
          |> predicts "ridge with fewer columns than labels" (RidgeRegression false) 4 "0.1 "
          [ 0.1022851; 0.4958307; 0.3375969; 0.2628615; 0.6390265; 0.1001407; 0.1380818; 0.4602101 ]
          |> predicts "ridge with more columns than labels" (RidgeRegression false) 10 "0.316"
          [ 0.0; 0.6252979; 0.4152146; 0.2475531; 0.8432566; 0.0; 0.2835153; 0.384742 ]
          |> predicts "ridge on standardised columns" (RidgeRegression true) 4 "0.1 "
          [ 0.0; 0.5890155; 0.4523036; 0.2650793; 0.9046297; 0.0; 0.319793; 0.3807955 ]
          |> predicts "pls with fewer columns than labels" (PartialLeastSquares false) 4 "3 components"
          [ 0.0192256; 0.5611195; 0.3345051; 0.2653762; 0.6045254; 0.140913; 0.0740361; 0.5345377 ]
          |> predicts "pls with more columns than labels" (PartialLeastSquares false) 10 "2 components"
          [ 0.0; 0.6310776; 0.4680345; 0.2408498; 0.9075622; 0.0; 0.3162172; 0.3863031 ]
          |> predicts "pls on standardised columns" (PartialLeastSquares true) 4 "4 components"

          test "a regression's vertices are those of numpy.linalg.lstsq" {
              let found = fit (RidgeRegression false) (labelled 4)
              expectSame 1e-8 (found.Vertices.SubMatrix(0, 3, 0, 1)) (column [ 0.128904225; -1.625062723; 0.869172047 ]) "x1"
          }

          test "a constant column changes no regression, and constant points are refused" {
              let padded = (points 12 4).Append(Matrix<float>.Build.Dense(12, 1, 0.1))

              for hunter: IVertexHunter in [ RidgeRegression true :> IVertexHunter; PartialLeastSquares true ] do
                  let plain = (fit hunter (labelled 4)).Compositions(points 12 4)
                  expectSame 1e-9 ((fit hunter (PointCloud(padded, shares 8))).Compositions padded) plain "shares"
                  expectRefusal [ "all the same" ] (fun () -> fit hunter (PointCloud(0.0 * padded, shares 8)))
          }

          test "guess gives the mean label and the mean point" {
              let found = fit (AverageGuess()) (labelled 4)
              expectSame 1e-8 (found.Compositions(points 1 4)) (matrix [ [ 0.270542848; 0.244701152; 0.484756 ] ]) "shares"
              expectSame 1e-8 (found.Vertices.SubMatrix(0, 3, 3, 1)) (column (List.replicate 3 -1.585961367)) "x4"
              let blind = fit (AverageGuess()) (PointCloud(points 12 4, 4))
              expectSame 1e-12 (blind.Compositions(points 1 4)) (matrix [ List.replicate 4 0.25 ]) "without labels"
          }

          // By hand: sorted uniform shares average 11/18 and then 7/36 each; a share above 1/2 averages 2/3.
          test "labels are filled with their centres or their leading classes, or dropped" {
              let cloud = PointCloud.WithPartialLabels(points 12 4, mixedLabels, [| 7; 2; 4 |])
              let centres = [ [ 0.2; 0.8; 0.0 ]; [ 7.0 / 36.0; 7.0 / 36.0; 11.0 / 18.0 ]; [ 2.0 / 3.0; 1.0 / 6.0; 1.0 / 6.0 ] ]
              expectSame 0.025 (FilledLabels(LabelFilling.Centre).Fill(cloud).Labels) (matrix centres) "centres"
              let leading = FilledLabels(LabelFilling.Pure).Fill cloud
              expectSame 1e-12 leading.Labels (matrix [ [ 0.2; 0.8; 0.0 ]; [ 0.0; 0.0; 1.0 ]; [ 1.0; 0.0; 0.0 ] ]) "pure"
              Expect.sequenceEqual leading.LabelledRows [ 7; 2; 4 ] "rows"
              expectRefusal [ "1 labelled point" ] (fun () -> FilledLabels(LabelFilling.Drop).Fill cloud)
          }

          test "sp takes the rows that explicit projections in NumPy take" {
              let found = fit (SuccessiveProjection()) (PointCloud(points 40 4, 3))
              expectSame 0.0 found.Vertices (rowsOf (points 40 4) [ 8; 32; 1 ]) "vertices"
          }

          rowsOf (points 40 2) [ 3; 29; 33 ]
          |> _.ToRowMajorArray()
          |> List.ofArray
          |> finds "n-findr takes the largest of all triangles" (NFindr()) 40 1e-12

          // SciPy's minimisers on the objectives as documented, with distances to polygons by plane geometry.
          [ 0.066444271; 0.583561493; 0.657912541; -1.130786235; -0.853431221; -0.019008534 ]
          |> finds "soft mvt minimises its objective" (MinimumVolume(Softness = 0.2)) 40 1e-5
          [ -0.08013879; 0.954912155; 0.854097552; -1.250307951; -1.117345066; -0.047353894 ]
          |> finds "aa minimises its objective" (ArchetypalAnalysis(Lambda = 0.5)) 40 1e-4

          // NumPy, from the matrix of all distances.
          [ 0.66377921; -1.127261345; -0.596792732; 0.78453639; -0.913132274; -0.01132472 ]
          |> finds "knn-sp averages n/10K neighbours" (NearestNeighbourProjection()) 100 1e-8
          [ 0.605048181; -1.130848295; -0.530433096; 0.710239589; -0.408343309; -0.415504217 ]
          |> finds "pp-spa averages the balls that hold log n points" (PseudoPointProjection()) 100 1e-8

          test "svs takes the means of the outer clusters" {
              let cloud = PointCloud(column [ 0.0; 0.1; 0.5; 4.0; 4.2; 9.0; 9.1; 9.2; 9.9 ], 2)

              for exhaustive in [ true; false ] do
                  let found = fit (SketchedVertexSearch(Centres = 3, Exhaustive = exhaustive)) cloud
                  expectNear 1e-12 (Losses.VertexError(found.Vertices, column [ 0.2; 9.3 ])) 0.0 "distance"
          } ]
