namespace Empalign.Input;

/// <summary>Something that was given and not read. The unused columns of a table stand in its summary.</summary>
/// <param name="Role">A <see cref="Flags.FileRole"/>.</param>
/// <param name="Kind">file, folder, sheet or recording.</param>
/// <param name="Place">Its path, with the name of a sheet.</param>
/// <param name="Reason">The same for all that were left out alike, as the end of a sentence: "it is a note".</param>
internal sealed record Unused(string Role, string Kind, string Place, string Reason)
{
    public static Unused OtherSheet(string role, string place) => new(role, "sheet", place, "another sheet was chosen");
}
