namespace Jerboa.Planning.Numerics;

/// <summary>The memory of one evaluation's forms. It stops growing after the first few.</summary>
internal sealed class Tape
{
    private double[] gradients = GC.AllocateUninitializedArray<double>(1 << 16);
    private Form[] forms = new Form[512];
    private int gradientsUsed;
    private int formsUsed;

    public void Rewind() => (gradientsUsed, formsUsed) = (0, 0);

    public Span<double> Gradient(int offset, int length) => gradients.AsSpan(offset, length);

    /// <summary>Returns the offset of a new zero gradient.</summary>
    public int Reserve(int length)
    {
        if (gradientsUsed + length > gradients.Length)
        {
            Array.Resize(ref gradients, 2 * gradients.Length);
        }

        Gradient(gradientsUsed, length).Clear();
        gradientsUsed += length;
        return gradientsUsed - length;
    }

    /// <summary>Room for the control points of a curve.</summary>
    public ArraySegment<Form> Points(int count)
    {
        if (formsUsed + count > forms.Length)
        {
            (forms, formsUsed) = (new Form[2 * forms.Length], 0);
        }

        formsUsed += count;
        return new(forms, formsUsed - count, count);
    }
}
