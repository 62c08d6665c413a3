using System.Globalization;
using BenchmarkDotNet.Running;
using Ssvh.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
switch (args)
{
    case ["compare", var baseline, .. var only]:
        Comparison.Run(Path.GetFullPath(baseline), only);
        break;
    case ["scaling", .. var only]:
        Scaling.Run(only);
        break;
    case ["kernels"]:
        KernelRates.Run();
        break;
    case []:
        Console.Error.WriteLine("""
            compare BASELINE.py [fit|study|network|topics|start]...   ratios against a NumPy baseline
            scaling [points|labels|edges|documents|replicates]...     time and memory at ten times the size
            kernels                                                   hot loops against this machine's peaks
            --filter '*'                                              the BenchmarkDotNet cases
            compare and scaling need ssvh on PATH and GNU time; PYTHON names the interpreter, and SSVH_DATA the public data.
            """);
        return 2;
    default:
        BenchmarkSwitcher.FromAssembly(typeof(Fits).Assembly).Run(args);
        break;
}

return 0;
