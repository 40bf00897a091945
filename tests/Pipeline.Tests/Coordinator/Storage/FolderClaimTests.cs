using Empalign.Analysis.Studies;
using Empalign.Coordinator.Storage;

namespace Empalign.Pipeline.Tests.Coordinator.Storage;

public sealed class FolderClaimTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private Claimant Elsewhere => Claimant.ThisProcess(_folder.Root) with { Machine = "node-7" };

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_claim_beats_keeps_a_second_out_and_goes_with_its_owner()
    {
        using (FolderClaim.Stake(_folder.Root))
        {
            var first = File.ReadAllText(_folder["run.owner"]);
            Assert.Contains($"process {Environment.ProcessId}", Assert.Throws<RefusalException>(() => FolderClaim.Stake(_folder.Root)).Message);
            Assert.True(FolderLock.IsTaken(_folder.Root));
            await Eventually.True(() => File.ReadAllText(_folder["run.owner"]) != first);
        }

        Assert.Empty(Directory.GetFiles(_folder.Root));
    }

    [Fact]
    public void Another_machines_claim_holds_while_it_changes()
    {
        _folder.Write("run.owner", Elsewhere.ToLines() + "1\n");

        var refusal = Assert.Throws<RefusalException>(() => FolderClaim.Stake(_folder.Root, _ => _folder.Write("run.owner", Elsewhere.ToLines() + "2\n")));

        Assert.Contains("on node-7", refusal.Message);
        Assert.True(FolderLock.IsTaken(_folder.Root));
    }

    [Theory]
    [InlineData("another machine's", true)]
    [InlineData("damaged", true)]
    [InlineData("copied", true)]
    [InlineData("a dead process's", false)]
    [InlineData("an earlier process's with this id", false)]
    public void A_claim_that_was_left_behind_is_taken_over(string kind, bool isWatchedFirst)
    {
        var own = Claimant.ThisProcess(_folder.Root);
        _folder.Write("run.owner", kind switch
        {
            "another machine's" => Elsewhere.ToLines(),
            "damaged" => "",
            "copied" => (own with { Folder = "/original" }).ToLines(),
            "a dead process's" => (own with { ProcessId = int.MaxValue }).ToLines(),
            _ => (own with { StartedSeconds = own.StartedSeconds - 3600 }).ToLines(),
        });
        var watched = TimeSpan.Zero;

        using var claim = FolderClaim.Stake(_folder.Root, pause => watched += pause);

        Assert.Equal(own, Claimant.Parse(File.ReadAllText(_folder["run.owner"])));
        Assert.Equal(isWatchedFirst ? 8 : 0, watched.TotalSeconds);
    }
}
