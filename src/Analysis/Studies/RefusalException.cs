namespace Empalign.Analysis.Studies;

/// <summary>What was asked cannot be done as it stands. The message tells the user why, and what to change.</summary>
internal sealed class RefusalException(string message, Exception? cause = null) : Exception(message, cause);
