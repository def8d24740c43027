namespace Jerboa.Pipeline.Urdf;

/// <summary>A link, with the joint that hangs it from its parent; the root has neither.</summary>
internal sealed class Link(UrdfElement element)
{
    public UrdfElement Element => element;

    public UrdfElement? Joint { get; set; }

    public Link? Parent { get; set; }

    public List<Link> Children { get; } = [];

    public string JointType => Joint?.Text("type").ToLowerInvariant() ?? "fixed";

    public bool Moves => JointType != "fixed";

    public bool Turns => JointType is "revolute" or "continuous";

    /// <summary>The joint's unit axis, in this link's frame.</summary>
    public Vector3d Axis => Joint?.Optional("axis") is not { } axis ? Frame.Identity.X
        : axis.Vector("xyz") is { Length: > 0 } along ? along.Unit
        : throw axis.Error($"the axis of joint {Joint.Shown} has no direction");

    /// <summary>The first link of the rigid body that this one is fixed to.</summary>
    public Link Body => Ancestry().Last(link => link.Moves || link.Parent is null);

    /// <summary>The links from the root down to this one.</summary>
    public List<Link> Ancestry()
    {
        List<Link> path = [];
        for (var link = this; link is not null; link = link.Parent)
        {
            path.Add(link);
        }

        path.Reverse();
        return path;
    }

    /// <summary>
    /// This link and those below it, parents first; with a test, only those reached through links that pass it.
    /// </summary>
    public List<Link> Subtree(Func<Link, bool>? through = null)
    {
        List<Link> links = [this];
        for (int i = 0; i < links.Count; i++)
        {
            links.AddRange(links[i].Children.Where(through ?? (_ => true)));
        }

        return links;
    }
}

/// <summary>The tree of links in a URDF file.</summary>
internal sealed class UrdfModel
{
    private const int MostLinks = 2000;

    private static readonly string[] JointTypes = ["revolute", "continuous", "prismatic", "fixed", "floating", "planar"];

    /// <exception cref="InputException">The file is not a URDF, or its links are not one tree.</exception>
    public UrdfModel(string path)
    {
        Element = UrdfElement.Load(path);
        if (Element.Tag != "robot")
        {
            throw Element.Error($"this is not a URDF file: it starts with <{TextFile.Printable(Element.Tag)}>, not <robot>");
        }

        Dictionary<string, Link> links = [];
        foreach (var link in Element.All("link"))
        {
            if (!links.TryAdd(link.Text("name"), new(link)) || links.Count > MostLinks)
            {
                throw link.Error(
                    links.Count > MostLinks ? $"is beyond the limit of {MostLinks} links" : $"link {link.Shown} is repeated");
            }
        }

        foreach (var joint in Element.All("joint"))
        {
            Join(joint, Named(joint.Child("parent")), Named(joint.Child("child")));
        }

        Root = links.Values.Where(link => link.Parent is null).ToList() switch
        {
            [var root] when root.Subtree().Count == links.Count => root,
            [var first, var second, ..] =>
                throw second.Element.Error($"no joint connects link {second.Element.Shown} to {first.Element.Shown}"),
            _ => throw Element.Error(
                links.Count == 0 ? "the robot has no links" : "the joints form a loop, which a URDF cannot hold"),
        };

        Link Named(UrdfElement end) =>
            links.GetValueOrDefault(end.Text("link"))
                ?? throw end.Error($"there is no link '{TextFile.Printable(end.Text("link"))}'");
    }

    public UrdfElement Element { get; }

    public Link Root { get; }

    /// <summary>Every link's frame, with the root in a given one and the joints at these angles [rad] or else at zero.</summary>
    public Dictionary<Link, Frame> Frames(Frame root, IReadOnlyDictionary<Link, double>? angles = null)
    {
        Dictionary<Link, Frame> frames = new() { [Root] = root };
        foreach (var link in Root.Subtree().Skip(1))
        {
            var frame = frames[link.Parent!] * Frame.Of(link.Joint!);
            frames[link] = angles is not null && angles.TryGetValue(link, out double angle)
                ? frame * Frame.About(link.Axis, angle)
                : frame;
        }

        return frames;
    }

    private static void Join(UrdfElement joint, Link parent, Link child)
    {
        if (child.Parent is not null)
        {
            throw joint.Error($"link {child.Element.Shown} has a second parent: closed chains do not fit the model");
        }

        (child.Parent, child.Joint) = (parent, joint);
        parent.Children.Add(child);
        if (!JointTypes.Contains(child.JointType))
        {
            string known = string.Join(", ", JointTypes);
            throw joint.Error($"joint {joint.Shown} has the type '{TextFile.Printable(child.JointType)}', not one of {known}");
        }
    }
}
