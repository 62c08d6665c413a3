using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ssvh.Cli;

/// <summary>
/// The tool as scripts/install compiles it to machine code. That build starts at once but cannot load or generate code, so it
/// takes only the commands that compute, and leaves the others, and studies with plug-ins, to the ordinary build beside it.
/// </summary>
internal static partial class NativeBuild
{
    public static bool IsRunning => !RuntimeFeature.IsDynamicCodeSupported;

    /// <summary>Replaces this process by the ordinary build, with the same arguments. It returns only if that fails.</summary>
    public static int HandOver()
    {
        string ordinary = Path.Combine(Path.GetDirectoryName(Environment.ProcessPath)!, "ssvh");
        if (ordinary != Environment.ProcessPath)
        {
            _ = Execute(ordinary, [ordinary, .. Environment.GetCommandLineArgs()[1..], null]);
        }

        Output.Error($"this needs the tool's ordinary build, which could not be started from {ordinary}; run scripts/install again");
        return Commands.Failed;
    }

    [LibraryImport("libc", EntryPoint = "execv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Execute(string path, string?[] arguments);
}
