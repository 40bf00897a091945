using System.Diagnostics.CodeAnalysis;

namespace Empalign.ReleaseComparison;

/// <summary>The first way in which a check found the current program to differ from the release.</summary>
internal sealed class DifferenceException(string message) : Exception(message)
{
    public static void ThrowUnless([DoesNotReturnIf(false)] bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new DifferenceException(otherwise);
        }
    }
}
