namespace Empalign.Input;

/// <summary>Narrows candidates by one sign after another.</summary>
internal static class Preference
{
    /// <summary>Those that pass the test, or all of them if none does.</summary>
    public static List<T> Preferring<T>(this List<T> candidates, Predicate<T> test) => candidates.Exists(test) ? candidates.FindAll(test) : candidates;
}
