namespace Jerboa;

/// <summary>The files that a new user starts from, embedded from data/starter and data/schemas.</summary>
internal static class Starter
{
    public static readonly string[] Files = ["robot.yaml", "scenario.yaml", "robot.schema.json", "scenario.schema.json"];

    /// <summary>Writes one of the <see cref="Files"/>, unless anything at all is at the path.</summary>
    /// <exception cref="InputException">The path cannot be written.</exception>
    public static bool TryWrite(string name, string path)
    {
        if (Path.Exists(path))
        {
            return false;
        }

        using var content = typeof(Starter).Assembly.GetManifestResourceStream(name)!;
        AtomicFile.Write(path, content.CopyTo);
        return true;
    }
}
