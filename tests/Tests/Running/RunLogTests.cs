using Jerboa.Control;

namespace Jerboa.Tests.Running;

public class RunLogTests
{
    // The ring then holds about 600 rows.
    private const double Rate = 100;

    [Test]
    public void ALoopWithNoDeadlinesLosesNoRow()
    {
        using var folder = new ScratchFolder();
        var log = new RunLog(Rate, File.Create(folder["log.csv"]));
        Fill(log, 5000, mayWait: true);
        log.Dispose();
        Assert.That(log.Problem, Is.Null);
        Assert.That(TrajectoryCsv.Load(folder["log.csv"]).Select(row => row.Time), Is.EqualTo(Enumerable.Range(0, 5000)));
    }

    [Test]
    public void ADiskThatHangsHoldsUpNoTickAndTheLastSecondsSurvive()
    {
        using var disk = new HungDisk();
        var log = new RunLog(Rate, disk);
        Fill(log, 5000, mayWait: false);
        Assert.That(log.LastSeconds().TakeLast(600).Select(row => row.Time), Is.EqualTo(Enumerable.Range(4400, 600)));
        disk.Recover.Release(int.MaxValue);
        log.Dispose();
        Assert.That(log.Problem, Does.Contain("rows were lost"));
    }

    [Test]
    public void AFullDiskHoldsUpNoLoopAtAll()
    {
        var log = new RunLog(Rate, new FileStream("/dev/full", FileMode.Open, FileAccess.Write, FileShare.ReadWrite));
        Fill(log, 5000, mayWait: true);
        log.Dispose();
        Assert.That(log.Problem, Does.Contain("No space left"));
        Assert.That(log.LastSeconds().Last().Time, Is.EqualTo(4999));
    }

    private static void Fill(RunLog log, int rows, bool mayWait)
    {
        for (int row = 0; row < rows; row++)
        {
            log.Append(new() { Time = row }, mayWait);
        }
    }

    private sealed class HungDisk : MemoryStream
    {
        public SemaphoreSlim Recover { get; } = new(0);

        public override void Write(ReadOnlySpan<byte> buffer) => Recover.Wait();
    }
}
