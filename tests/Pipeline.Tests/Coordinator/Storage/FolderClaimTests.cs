using System.Diagnostics;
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
        using (FolderClaim.Take(_folder.Root, holdsLock: false))
        {
            void UntilItBeats(TimeSpan _)
            {
                var before = Claim();
                Assert.True(SpinWait.SpinUntil(() => Claim() != before, Eventually.Limit));
            }

            var refusal = Assert.Throws<RefusalException>(() => FolderClaim.Take(_folder.Root, holdsLock: false, UntilItBeats));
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
            FolderClaim.Take(_folder.Root, holdsLock: isOtherMachine, _ => _folder.Write("run.owner", owner.ToLines() + "2\n")));

        Assert.Contains($"process {owner.ProcessId} on {owner.Machine}", refusal.Message);
        Assert.Equal(isOtherMachine, FolderLock.IsTaken(_folder.Root));
    }

    [Theory]
    [InlineData("another machine's", true, 8)]
    [InlineData("a namesake machine's", true, 8)]
    [InlineData("damaged", true, 8)]
    [InlineData("a dead process's", true, 0)]
    [InlineData("a restarted container's", true, 0)]
    [InlineData("a restarted container's", false, 8)]
    public void A_claim_that_was_left_behind_is_taken_over(string kind, bool holdsLock, int secondsWatched)
    {
        var own = Claimant.ThisProcess(_folder.Root);
        var earlier = own with { StartedSeconds = own.StartedSeconds - 60 };
        _folder.Write("run.owner", kind switch
        {
            "another machine's" => Elsewhere.ToLines(),
            "a namesake machine's" => (own with { Boot = "another" }).ToLines(),
            "damaged" => "",
            "a dead process's" => (own with { ProcessId = int.MaxValue }).ToLines(),
            _ => earlier.ToLines(),
        });
        var watched = TimeSpan.Zero;

        using var claim = FolderClaim.Take(_folder.Root, holdsLock, pause => watched += pause);

        Assert.Equal(own, Claimant.Parse(Claim()));
        Assert.Equal(secondsWatched, watched.TotalSeconds);
    }

    [SkippableFact]
    public void A_live_process_keeps_its_folder_although_its_lock_file_is_gone()
    {
        Skip.If(OperatingSystem.IsWindows(), "It needs `cat`.");
        using var owner = Process.Start(new ProcessStartInfo("cat") { RedirectStandardInput = true, RedirectStandardOutput = true });
        owner.StandardInput.WriteLine();
        owner.StandardOutput.ReadLine();
        var started = new DateTimeOffset(owner.StartTime).ToUnixTimeSeconds();
        _folder.Write("run.owner", (Claimant.ThisProcess(_folder.Root) with { ProcessId = owner.Id, StartedSeconds = started }).ToLines());

        var refusal = Record.Exception(() => FolderLock.Take(_folder.Root).Dispose());
        owner.StandardInput.Close();

        Assert.Contains($"process {owner.Id}", Assert.IsType<RefusalException>(refusal).Message);
    }

    [SkippableFact]
    public void A_line_break_in_the_folders_name_does_not_lose_it()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows allows no such name.");

        using var held = FolderLock.Take(_folder["two\nlines"]);

        held.Claim.Refresh();
        Assert.False(held.Claim.IsLost);
    }

    [Fact]
    public async Task An_owner_whose_folder_was_taken_over_knows_and_leaves_the_new_claim()
    {
        using (var claim = FolderClaim.Take(_folder.Root, holdsLock: false))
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
