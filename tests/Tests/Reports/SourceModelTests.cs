using System.Globalization;
using System.Numerics;
using System.Xml.Linq;

namespace Jerboa.Tests.Reports;

/// <summary>
/// A URDF is imported, and then posed with the joint export through forward kinematics that share nothing with the product.
/// </summary>
public class SourceModelTests
{
    private const string Inertial =
        """<inertial><mass value="0.3"/><inertia ixx="1e-3" iyy="1e-3" izz="1e-3" ixy="0" ixz="0" iyz="0"/></inertial>""";

    private static readonly (string Name, Leg Leg, int Side)[] Limbs =
        [("LF", Leg.Front, 1), ("RF", Leg.Front, -1), ("LH", Leg.Back, 1), ("RH", Leg.Back, -1)];

    [TestCase("0 0 0", TestName = "A model with z up is posed as planned")]
    [TestCase("-1.5707963267948966 0 0", TestName = "A model with y up is posed as planned")]
    public void TheExportPosesTheSourceModelAsPlanned(string trunkRotation)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["dog.urdf"], Urdf(trunkRotation));
        var import = Shell.RunIn(folder.Root, Checkout.Built("jerboa-pipeline"), "import", "dog.urdf", "--out", "dog.yaml");
        Assert.That(import.Exit, Is.Zero, import.Error);
        var plan = new BodyHop(Robot.Load(folder["dog.yaml"])) { Slope = -0.3, Origin = new(1, 0.5) }.Plan();
        plan.Save(folder["plan.json"]);
        var export = Shell.RunIn(folder.Root, Checkout.Built("jerboa"),
            "export", "plan.json", "--out", "joints.csv", "--format", "joints", "--rate", "20");
        Assert.That(export.Exit, Is.Zero, export.Error);

        var (header, rows) = JointCsvTests.Read(folder["joints.csv"]);
        Assert.That(rows, Has.Count.GreaterThan(10));
        foreach (var row in rows.Select(row => header.Zip(row).ToDictionary()))
        {
            var (links, sample) = (Pose(XElement.Load(folder["dog.urdf"]), row), plan.Trajectory.At(row["t"]));
            foreach (var (name, leg, side) in Limbs)
            {
                var (hip, knee, foot) = plan.Robot.Points(leg, sample.Pose, sample[leg].Angles);
                foreach (var (link, planned) in ((string, Vector2d)[])[("thigh", hip), ("shank", knee), ("foot", foot)])
                {
                    var miss =
                        links[$"{name}_{link}"].Translation - new Vector3((float)planned.X, 0.13f * side, (float)planned.Z);
                    Assert.That(miss.Length(), Is.LessThan(2e-5), $"{name}_{link} at {row["t"]} s");
                }
            }
        }
    }

    /// <summary>Its root is off the trunk, its legs are bent at zero, and the axes of its right legs are reversed.</summary>
    private static string Urdf(string trunkRotation) => FormattableString.Invariant($"""
        <robot name="dog">
          <link name="base"/>
          <link name="trunk">
            <inertial><mass value="6"/><inertia ixx="0.02" iyy="0.08" izz="0.09" ixy="0" ixz="0" iyz="0"/></inertial>
            <collision><geometry><box size="0.4 0.1 0.1"/></geometry></collision>
          </link>
          <joint name="mount" type="fixed">
            <parent link="base"/><child link="trunk"/><origin xyz="0.03 0.01 -0.02" rpy="{trunkRotation}"/>
          </joint>
          {string.Concat(Limbs.Select(limb => Limb(limb.Name, 0.2 * limb.Leg.Sign(), limb.Side)))}
        </robot>
        """);

    private static string Limb(string name, double x, int side) => FormattableString.Invariant($"""
        <link name="{name}_hip">{Inertial}</link>
        <link name="{name}_thigh">{Inertial}</link>
        <link name="{name}_shank">{Inertial}</link>
        <link name="{name}_foot"><collision><geometry><sphere radius="0.02"/></geometry></collision></link>
        <joint name="{name}_HAA" type="revolute">
          <parent link="trunk"/><child link="{name}_hip"/><origin xyz="{x} {0.05 * side} 0.01"/><axis xyz="{side} 0 0"/>
          <limit lower="-0.8" upper="0.8" effort="30" velocity="20"/>
        </joint>
        <joint name="{name}_HFE" type="revolute">
          <parent link="{name}_hip"/><child link="{name}_thigh"/>
          <origin xyz="0 {0.08 * side} 0" rpy="0 0.4 0"/><axis xyz="0 {side} 0"/>
          <limit lower="-2" upper="2" effort="30" velocity="20"/>
        </joint>
        <joint name="{name}_KFE" type="revolute">
          <parent link="{name}_thigh"/><child link="{name}_shank"/>
          <origin xyz="0 0 -0.2" rpy="0 -1.6 0"/><axis xyz="0 {side} 0"/>
          <limit lower="-1.1" upper="1.1" effort="30" velocity="20"/>
        </joint>
        <joint name="{name}_ankle" type="fixed">
          <parent link="{name}_shank"/><child link="{name}_foot"/><origin xyz="0 0 -0.22"/>
        </joint>
        """);

    /// <summary>Each link's frame in the world. These matrices act on row vectors, so the inner turn comes first.</summary>
    private static Dictionary<string, Matrix4x4> Pose(XElement urdf, Dictionary<string, double> row)
    {
        var attitude = new Quaternion(Value("root_qx"), Value("root_qy"), Value("root_qz"), Value("root_qw"));
        var position = Matrix4x4.CreateTranslation(Value("root_x"), Value("root_y"), Value("root_z"));
        Dictionary<string, Matrix4x4> frames = new() { ["base"] = Matrix4x4.CreateFromQuaternion(attitude) * position };
        foreach (var joint in urdf.Elements("joint"))
        {
            var angles = Triple(joint, "origin", "rpy");
            var origin = Matrix4x4.CreateRotationX(angles.X) * Matrix4x4.CreateRotationY(angles.Y)
                * Matrix4x4.CreateRotationZ(angles.Z) * Matrix4x4.CreateTranslation(Triple(joint, "origin", "xyz"));
            var turn = joint.Element("axis") is null
                ? Matrix4x4.Identity
                : Matrix4x4.CreateFromAxisAngle(Triple(joint, "axis", "xyz"), Value(joint.Attribute("name")!.Value));
            frames[Text(joint, "child", "link")!] = turn * origin * frames[Text(joint, "parent", "link")!];
        }

        return frames;

        float Value(string column) => (float)row[column];
    }

    private static string? Text(XElement joint, string element, string name) => joint.Element(element)?.Attribute(name)?.Value;

    private static Vector3 Triple(XElement joint, string element, string name) => new(Array.ConvertAll(
        (Text(joint, element, name) ?? "0 0 0").Split(' '), number => float.Parse(number, CultureInfo.InvariantCulture)));
}
