using System.Diagnostics;

namespace Ssvh.Cli;

/// <summary>A progress bar on standard error, when that is a terminal.</summary>
internal sealed class ProgressLine(string name) : IDisposable
{
    private const int BarWidth = 20, LineWidth = 78;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private readonly string shortName = Wording.Printable(name.Length > 20 ? name[..19] + "…" : name);
    private long shownAt;

    public void Report(long done, long planned)
    {
        lock (gate)
        {
            if (Console.IsErrorRedirected || clock.ElapsedMilliseconds < shownAt + 100 || done == 0)
            {
                return;
            }

            shownAt = clock.ElapsedMilliseconds;
            TimeSpan left = clock.Elapsed * (planned - done) / done;
            Draw($"{shortName} {Bar((double)done / planned)} {done}/{planned}, {(int)left.TotalMinutes}:{left.Seconds:00} left");
        }
    }

    public void Dispose()
    {
        if (shownAt > 0)
        {
            Draw("");
        }
    }

    public static string Bar(double share) => $"[{new string('#', (int)(BarWidth * Math.Clamp(share, 0, 1))).PadRight(BarWidth, '.')}]";

    public static void Draw(string text) => Console.Error.Write($"\r{text.PadRight(LineWidth)[..LineWidth]}\r");
}
