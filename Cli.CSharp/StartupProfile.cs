using System.Runtime.Loader;

namespace Ssvh.Cli;

/// <summary>
/// Has the runtime note which methods a command compiles, and compile them on a spare core the next time, before they are
/// called. It changes no result, and the command runs as usual where the notes cannot be kept.
/// </summary>
internal static class StartupProfile
{
    public static void Start(string command)
    {
        if (Environment.ProcessorCount == 1 || CacheFolder() is not { } folder)
        {
            return;
        }

        // The runtime rewrites its file in place, so each process has its own, and the shared one is replaced in one step.
        string shared = Path.Combine(folder, command + ".profile");
        string own = shared + "." + Path.GetRandomFileName();
        WithOwnFile(own, () =>
        {
            Directory.CreateDirectory(folder);
            if (File.Exists(shared))
            {
                File.Copy(shared, own);
            }

            AssemblyLoadContext.Default.SetProfileOptimizationRoot(folder);
            AssemblyLoadContext.Default.StartProfileOptimization(Path.GetFileName(own));
            AppDomain.CurrentDomain.ProcessExit += (_, _) => WithOwnFile(own, () => Keep(own, shared));
        });
    }

    private static void Keep(string own, string shared)
    {
        AssemblyLoadContext.Default.StartProfileOptimization(null);

        // A run that failed has compiled too little to be of use.
        if (Environment.ExitCode == Commands.Done)
        {
            File.Move(own, shared, overwrite: true);
        }
    }

    private static string? CacheFolder()
    {
        if (Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { } cache && Path.IsPathRooted(cache))
        {
            return Path.Combine(cache, "ssvh");
        }

        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        return home == "" ? null : Path.Combine(home, ".cache", "ssvh");
    }

    // The file exists only while the runtime reads or writes it, so that a kill does not leave it behind.
    private static void WithOwnFile(string own, Action work)
    {
        try
        {
            try
            {
                work();
            }
            finally
            {
                File.Delete(own);
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // The last is how the runtime reports a quota on file size. The next start is only slower.
        }
    }
}
