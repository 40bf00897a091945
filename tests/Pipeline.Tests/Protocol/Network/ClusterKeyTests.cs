using System.Security.AccessControl;
using System.Security.Principal;
using Empalign.Analysis.Studies;
using Empalign.Protocol.Network;

namespace Empalign.Pipeline.Tests.Protocol.Network;

public sealed class ClusterKeyTests : IDisposable
{
    private const string PrivateKeyStart = "-----BEGIN PRIVATE KEY-----";

    private readonly TempFolder _folder = new();

    [Fact]
    public void A_new_key_is_its_owners_alone()
    {
        ClusterKey.Create(_folder["study.key"]);

        if (!OperatingSystem.IsWindows())
        {
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(_folder["study.key"]));
            return;
        }

        using var identity = WindowsIdentity.GetCurrent();
        var rules = new FileInfo(_folder["study.key"]).GetAccessControl().GetAccessRules(true, true, typeof(SecurityIdentifier));
        Assert.Equal(identity.User, Assert.Single(rules.Cast<FileSystemAccessRule>()).IdentityReference);
    }

    [Fact]
    public void A_file_that_is_no_key_is_refused_with_the_systems_reason()
    {
        var refusal = Assert.Throws<RefusalException>(() => ClusterKey.Load(_folder.Write("notes.txt", "Room 2")));

        Assert.Contains("notes.txt is not an empalign key file", refusal.Message);
        Assert.EndsWith(refusal.InnerException.Message, refusal.Message);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_certificate_without_its_own_private_key_is_called_unusable_with_the_systems_reason(bool hasAnotherKey)
    {
        var certificate = NewPem("one.key").Split(PrivateKeyStart)[0];
        var anotherKey = PrivateKeyStart + NewPem("two.key").Split(PrivateKeyStart)[1];
        var path = _folder.Write("damaged.key", hasAnotherKey ? certificate + anotherKey : certificate);

        var refusal = Assert.Throws<RefusalException>(() => ClusterKey.Load(path));

        Assert.Contains("damaged.key cannot be used", refusal.Message);
        Assert.EndsWith(refusal.InnerException.Message, refusal.Message);
    }

    public void Dispose() => _folder.Dispose();

    private string NewPem(string name)
    {
        ClusterKey.Create(_folder[name]);
        return File.ReadAllText(_folder[name]);
    }
}
