using System.Runtime.CompilerServices;

namespace Jerboa.Control;

/// <summary>One value a joint, in the order back hip, back knee, front hip, front knee.</summary>
[InlineArray(4)]
public struct Joints<T>
    where T : unmanaged
{
    private T element;
}
