using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Empalign.Analysis.Studies;

namespace Empalign.Protocol.Network;

/// <summary>The secret that all nodes of a run share: one self-signed certificate with its private key, in a PEM file.</summary>
internal sealed class ClusterKey(X509Certificate2 certificate) : IDisposable
{
    public X509Certificate2 Certificate => certificate;

    public static ClusterKey Load(string path)
    {
        try
        {
            // Windows does TLS only with a key that came from PKCS #12.
            using var fromPem = X509Certificate2.CreateFromPemFile(path);
            return new ClusterKey(X509CertificateLoader.LoadPkcs12(fromPem.Export(X509ContentType.Pkcs12), null));
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new RefusalException($"{path} is not an empalign key file. Use a copy of the one that the coordinator's --key created.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new RefusalException($"The key file {path} cannot be read: {error.Message}", error);
        }
    }

    /// <summary>Writes a new key that only its owner can read. It appears whole, since workers may be waiting for it.</summary>
    public static void Create(string path)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var created = new CertificateRequest("CN=empalign", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-2), DateTimeOffset.UtcNow.AddYears(30));
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        var partial = $"{path}.{Path.GetRandomFileName()}";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
            using (var writer = new StreamWriter(partial, options))
            {
                writer.Write($"{created.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n");
            }

            File.Move(partial, path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }

            throw new RefusalException($"The key file {path} cannot be created: {error.Message}", error);
        }
    }

    /// <summary>Whether a peer showed this very certificate. No chain, name or store of the system's is consulted.</summary>
    public bool Matches(X509Certificate? shown) => shown is not null && shown.GetRawCertData().AsSpan().SequenceEqual(certificate.RawDataMemory.Span);

    public void Dispose() => certificate.Dispose();
}
