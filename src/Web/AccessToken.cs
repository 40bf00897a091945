using System.Security.Cryptography;
using System.Text;

namespace Empalign.Web;

/// <summary>The secret in the page's address, which admits any request until the program ends, and the lesser keys that are made from it.</summary>
internal sealed class AccessToken
{
    public string Text { get; } = RandomNumberGenerator.GetHexString(48, lowercase: true);

    public bool Matches(string? shown) => AreEqual(shown, Text);

    /// <summary>
    /// An address that fetches this file of a run and nothing else. A link can send no header, and a report can read its own address,
    /// so a link must do without the token.
    /// </summary>
    public string LinkTo(string run, string file) => $"/runs/{Uri.EscapeDataString(run)}/files/{Uri.EscapeDataString(file)}?key={KeyTo(run, file)}";

    public bool IsKeyTo(string run, string file, string? shown) => AreEqual(shown, KeyTo(run, file));

    private static bool AreEqual(string? shown, string secret) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(shown ?? ""), Encoding.UTF8.GetBytes(secret));

    private string KeyTo(string run, string file) =>
        Convert.ToHexStringLower(HMACSHA256.HashData(Encoding.UTF8.GetBytes(Text), Encoding.UTF8.GetBytes($"{run}/{file}")));
}
