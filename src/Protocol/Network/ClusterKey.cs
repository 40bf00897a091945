using System.Security.AccessControl;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Security.Principal;
using Empalign.Analysis.Studies;

namespace Empalign.Protocol.Network;

/// <summary>The secret that all nodes of a run share: one self-signed certificate with its private key, in a PEM file.</summary>
internal sealed class ClusterKey(X509Certificate2 certificate) : IDisposable
{
    public X509Certificate2 Certificate => certificate;

    public static ClusterKey Load(string path)
    {
        var pem = ReadPem(path);
        try
        {
            // Windows does TLS only with a key that is in one of its key containers, which is where loading PKCS #12 puts it.
            using var fromPem = X509Certificate2.CreateFromPem(pem, pem);
            return new ClusterKey(X509CertificateLoader.LoadPkcs12(fromPem.Export(X509ContentType.Pkcs12), null));
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new RefusalException(
                $"The key in {path} cannot be used. Either the file is damaged, or this system's cryptography lacks ECDSA P-256, as Wine's does. "
                + $"The system says: {error.Message}",
                error);
        }
    }

    /// <summary>Writes a new key that only its owner can read. It appears whole, since workers may be waiting for it.</summary>
    public static void Create(string path)
    {
        var partial = $"{path}.{Path.GetRandomFileName()}";
        try
        {
            var pem = NewPem();
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
            using (var writer = new StreamWriter(PrivateFile.Create(partial)))
            {
                writer.Write(pem);
            }

            File.Move(partial, path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException)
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

    private static string NewPem()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var created = new CertificateRequest("CN=empalign", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-2), DateTimeOffset.UtcNow.AddYears(30));
        return $"{created.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n";
    }

    /// <summary>The file's text, once it is known to hold a certificate. That much needs no key algorithm of the system's.</summary>
    private static string ReadPem(string path)
    {
        try
        {
            var pem = File.ReadAllText(path);
            X509Certificate2.CreateFromPem(pem).Dispose();
            return pem;
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new RefusalException(
                $"{path} is not an empalign key file. Use a copy of the one that the coordinator's --key created. The system says: {error.Message}",
                error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new RefusalException($"The key file {path} cannot be read: {error.Message}", error);
        }
    }
}

/// <summary>A file for a secret. It is private from its first moment: whoever opened it before a later change of rights could go on reading.</summary>
internal static class PrivateFile
{
    public static FileStream Create(string path)
    {
        if (!OperatingSystem.IsWindows())
        {
            var ownerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            return new FileStream(path, new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, UnixCreateMode = ownerOnly });
        }

        using var identity = WindowsIdentity.GetCurrent();
        var owner = identity.User ?? throw new UnauthorizedAccessException("This process runs as no user.");
        var security = new FileSecurity();
        security.SetAccessRuleProtection(isProtected: true, preserveInheritance: false);
        security.AddAccessRule(new FileSystemAccessRule(owner, FileSystemRights.FullControl, AccessControlType.Allow));
        return new FileInfo(path).Create(FileMode.CreateNew, FileSystemRights.Write, FileShare.None, bufferSize: 1, FileOptions.None, security);
    }
}
