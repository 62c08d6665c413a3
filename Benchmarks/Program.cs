using System.Globalization;
using BenchmarkDotNet.Running;
using Ssvh.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
switch (args)
{
    case ["compare", var peers, .. var only]:
        Comparison.Run(Path.GetFullPath(peers), only);
        break;
    case ["scaling", .. var only]:
        if (!Scaling.Run(only))
        {
            Console.Error.WriteLine("some size took longer than a larger one");
            return 1;
        }

        break;
    case ["kernels"]:
        KernelRates.Run();
        break;
    case []:
        Console.Error.WriteLine("""
            compare PEERS [study|simdesign|network|topics|fit]...     ratios against the peers' scripts in a folder
            scaling [points|columns|edges|documents]...               time and memory at five sizes
            kernels                                                   hot loops against this machine's peaks
            --filter '*'                                              the BenchmarkDotNet cases
            compare and scaling need ssvh on PATH and GNU time; PYTHON and RSCRIPT name the interpreters, and SSVH_DATA the public data.
            """);
        return 2;
    default:
        BenchmarkSwitcher.FromAssembly(typeof(Fits).Assembly).Run(args);
        break;
}

return 0;
