using System.Runtime.InteropServices;

namespace Jerboa.Cli;

/// <summary>
/// A fresh process spends much of a plan's time on faults of 4 kB pages. This asks Linux to give the heap's first megabytes in
/// pages of 2 MB. Where that is refused, nothing changes.
/// </summary>
internal static partial class HugePages
{
    private const int PageBytes = 2 << 20, MadviseHugePage = 14;

    /// <summary>About what a plan of a few jumps allocates in small objects, and in large ones.</summary>
    private const int SmallBytes = 8 << 20, LargeBytes = 4 << 20;

    /// <summary>The collector takes its first regions from within this much of its first object.</summary>
    private const int RegionBytes = 256 << 20;

    public static void Ask()
    {
        if (!OperatingSystem.IsLinux())
        {
            return;
        }

        // The address only says where the heap is, so the array need not stay there.
        nint first = Marshal.UnsafeAddrOfPinnedArrayElement(new byte[1], 0);
        if (madvise(first & -PageBytes, RegionBytes, MadviseHugePage) == 0)
        {
            // The collector commits 64 kB at a time, which is too little for a huge page, unless it is told what is to come.
            GC.TryStartNoGCRegion(SmallBytes + LargeBytes, LargeBytes);
        }
    }

    [LibraryImport("libc")]
    private static partial int madvise(nint address, nint length, int advice);
}
