namespace Empalign.Analysis.Studies;

/// <summary>What was asked cannot be done as it stands. The message tells the user why, and what to change.</summary>
public class RefusalException : Exception
{
    internal RefusalException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
