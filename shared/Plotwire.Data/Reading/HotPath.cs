using System.Runtime.CompilerServices;

namespace Plotwire.Data;

/// <summary>How the code that runs for every cell is compiled.</summary>
internal static class HotPath
{
    /// <summary>
    /// Optimised from the first call. A process often reads one large file and no other, and tiered compilation would
    /// spend half of that read in slow code.
    /// </summary>
    public const MethodImplOptions Loop = MethodImplOptions.AggressiveOptimization;
}
