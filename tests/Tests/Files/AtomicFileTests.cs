namespace Jerboa.Tests.Files;

public class AtomicFileTests
{
    [Test]
    public void AFailedWriteLeavesTheOldFileAndNoDraft()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("plan.json", "old");
        Assert.Throws<InputException>(() => AtomicFile.Write(path, stream =>
        {
            stream.WriteByte(1);
            throw new IOException("No space left on device");
        }));
        Assert.That(Directory.GetFiles(folder.Root).Select(File.ReadAllText).Single(), Is.EqualTo("old"));
    }

    [Test]
    public void ALinkStaysALinkAndCountsAsItsTarget()
    {
        using var folder = new ScratchFolder();
        File.CreateSymbolicLink(folder["link"], Path.GetFileName(folder.Write("target", "old")));
        AtomicFile.WriteText(folder["link"], "new");
        Assert.That(File.ReadAllText(folder["target"]), Is.EqualTo("new"));
        Assert.Throws<InputException>(() => AtomicFile.Protect(folder["link"], folder["target"]));
    }

    [Test]
    public async Task ANamedPipeIsWrittenNotReplaced()
    {
        using var folder = new ScratchFolder();
        Shell.Run("mkfifo", folder["pipe"]);
        var reading = Task.Run(() => Shell.Run("timeout", "30", "cat", folder["pipe"]).Output);
        AtomicFile.WriteText(folder["pipe"], "rows");
        Assert.That(await reading, Is.EqualTo("rows"));
        Assert.That(Shell.Run("test", "-p", folder["pipe"]).Exit, Is.Zero);
    }
}
