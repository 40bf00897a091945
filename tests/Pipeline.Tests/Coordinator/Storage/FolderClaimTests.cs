using Empalign.Analysis.Studies;
using Empalign.Coordinator.Storage;

namespace Empalign.Pipeline.Tests.Coordinator.Storage;

public sealed class FolderClaimTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private Claimant Elsewhere => Claimant.ThisProcess(_folder.Root) with { Machine = "node-7" };

    public void Dispose() => _folder.Dispose();

    private string Claim()
    {
        using var reader = new StreamReader(File.Open(_folder["run.owner"], FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
        return reader.ReadToEnd();
    }

    [Fact]
    public void A_claim_beats_keeps_a_second_out_and_goes_with_its_owner()
    {
        using (FolderClaim.Stake(_folder.Root, holdsLock: false))
        {
            void UntilItBeats(TimeSpan _)
            {
                var before = Claim();
                Assert.True(SpinWait.SpinUntil(() => Claim() != before, Eventually.Limit));
            }

            var refusal = Assert.Throws<RefusalException>(() => FolderClaim.Stake(_folder.Root, holdsLock: false, UntilItBeats));
            Assert.Contains($"process {Environment.ProcessId}", refusal.Message);
        }

        Assert.Empty(Directory.GetFiles(_folder.Root));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_claim_of_another_machine_or_an_unseen_container_holds_while_it_changes(bool isOtherMachine)
    {
        var owner = isOtherMachine ? Elsewhere : Claimant.ThisProcess(_folder.Root) with { ProcessId = int.MaxValue };
        _folder.Write("run.owner", owner.ToLines() + "1\n");

        var refusal = Assert.Throws<RefusalException>(() =>
            FolderClaim.Stake(_folder.Root, holdsLock: isOtherMachine, _ => _folder.Write("run.owner", owner.ToLines() + "2\n")));

        Assert.Contains($"process {owner.ProcessId} on {owner.Machine}", refusal.Message);
        Assert.Equal(isOtherMachine, FolderLock.IsTaken(_folder.Root));
    }

    [Theory]
    [InlineData("another machine's", true, 8)]
    [InlineData("damaged", true, 8)]
    [InlineData("a restarted container's", true, 0)]
    [InlineData("a restarted container's", false, 8)]
    public void A_claim_that_was_left_behind_is_taken_over(string kind, bool holdsLock, int secondsWatched)
    {
        var own = Claimant.ThisProcess(_folder.Root);
        _folder.Write("run.owner", kind switch
        {
            "another machine's" => Elsewhere.ToLines(),
            "damaged" => "",
            _ => own.ToLines(),
        });
        var watched = TimeSpan.Zero;

        using var claim = FolderClaim.Stake(_folder.Root, holdsLock, pause => watched += pause);

        Assert.Equal(Environment.MachineName, Claimant.Parse(Claim()).Machine);
        Assert.Equal(secondsWatched, watched.TotalSeconds);
    }

    [Fact]
    public async Task An_owner_whose_folder_was_taken_over_knows_and_leaves_the_new_claim()
    {
        using (var claim = FolderClaim.Stake(_folder.Root, holdsLock: false))
        {
            await Eventually.True(() =>
            {
                File.Move(_folder.Write("new", Elsewhere.ToLines()), _folder["run.owner"], overwrite: true);
                return claim.IsLost;
            });
        }

        Assert.Equal(Elsewhere.ToLines(), Claim());
    }
}
