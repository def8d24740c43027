namespace Jerboa.Tests.Import;

/// <summary>
/// The URDF of a made-up robot: an 8 kg box with hips 0.4 m apart, and links of 0.2 and 0.25 m with point masses.
/// </summary>
internal sealed record Specimen
{
    public (double X, double Y)[] Hips { get; init; } = [(0.2, 0.1), (0.2, -0.1), (-0.2, 0.1), (-0.2, -0.1)];

    public string KneeLimit { get; init; } = """effort="30" velocity="25" lower="-2.5" upper="-0.8" """;

    /// <summary>More elements.</summary>
    public string Extra { get; init; } = "";

    /// <summary>The path of a model that is kept with the tests.</summary>
    public static string Model(string name) => Path.Combine(Checkout.Root, "tests", "Tests", "Import", "Models", name);

    public static string Swap(string text, string old, string replacement)
    {
        Assert.That(text, Does.Contain(old));
        return text.Replace(old, replacement, StringComparison.Ordinal);
    }

    public static string Joint(string child, string parent, string type, string origin, string more = "") =>
        $"""<joint name="{child}_joint" type="{type}"><parent link="{parent}"/><child link="{child}"/>"""
        + $"""<origin xyz="{origin}"/>{more}</joint>""";

    public static string Link(string name, double mass = 0) =>
        $"""<link name="{name}"><inertial><mass value="{mass}"/></inertial></link>""";

    /// <summary>A link on a joint about y.</summary>
    public static string Pitching(
        string name, string parent, string origin, double mass = 0, string limit = """effort="20" velocity="30" """) =>
        Link(name, mass) + "\n" + Joint(name, parent, "revolute", origin, $"""<axis xyz="0 1 0"/><limit {limit}/>""");

    public override string ToString() => $"""
        <?xml version="1.0"?>
        <robot name="specimen" xmlns:xacro="http://www.ros.org/wiki/xacro">
        <link name="torso">
          <inertial><mass value="8"/><inertia ixx="0.05" iyy="0.2" izz="0.22"/></inertial>
          <collision><geometry><box size="0.4 0.2 0.1"/></geometry></collision>
        </link>
        {string.Join('\n', Hips.Select(Leg))}
        {Extra}
        </robot>
        """;

    private string Leg((double X, double Y) hip, int i) => $"""
        {Link($"roll{i}")}
        {Joint($"roll{i}", "torso", "revolute", $"{hip.X} {hip.Y} 0", """<axis xyz="1 0 0"/>""")}
        {Pitching($"thigh{i}", $"roll{i}", "0 0 0", 0.5)}
        {Pitching($"shank{i}", $"thigh{i}", "0 0 -0.2", 0, KneeLimit)}
        {Link($"foot{i}", 0.1)}
        {Joint($"foot{i}", $"shank{i}", "fixed", "0 0 -0.25")}
        """;
}
