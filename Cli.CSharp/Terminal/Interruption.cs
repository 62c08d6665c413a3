using System.Runtime.InteropServices;

namespace Ssvh.Cli;

/// <summary>Ctrl-C, or the SIGTERM that a scheduler sends, asks the work to stop; a second signal or five seconds end it.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] signals;

    public Interruption() =>
        signals = [PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop)];

    public CancellationToken Token => source.Token;

    public void Dispose() => Array.ForEach(signals, signal => signal.Dispose());

    private void Stop(PosixSignalContext signal)
    {
        signal.Cancel = true;
        TimeSpan grace = TimeSpan.FromSeconds(source.IsCancellationRequested ? 0 : 5);
        _ = Task.Delay(grace).ContinueWith(_ => Environment.Exit(Commands.Interrupted), TaskScheduler.Default);
        source.Cancel();
    }
}
