namespace Empalign.Analysis.Tests.Models;

public sealed class ReliabilitiesTests
{
    [Theory]
    [InlineData(5, 1, "needs two stimuli")]
    [InlineData(1, 5, "only one perceiver")]
    [InlineData(0, 0, "no perceiver")]
    public void Too_small_a_study_has_a_note(int perceivers, int stimuli, string note)
    {
        var row = ScoredStudy.Complete(perceivers, stimuli).Reliability();

        Assert.Equal((null, true), (row.Reliability, row.Note.Contains(note)));
    }

    [Fact]
    public void Perceivers_who_each_rated_their_own_stimulus_have_a_note() =>
        Assert.Contains("same two stimuli", ScoredStudy.Complete(6, 6).Where(key => key.Perceiver[1] == key.Stimulus[1]).Reliability().Note);

    [Fact]
    public void A_second_session_that_repeats_the_first_adds_no_person_and_no_reliability()
    {
        var once = ScoredStudy.Complete(9, 4);
        var repeated = once.Ratings.SelectMany(_ => "ab", (rating, session) => (rating.Key with { Session = $"{session}" }, rating.Score));
        var twice = once with { Ratings = [.. repeated] };

        Assert.Equal(once.Reliability() with { Note = "a perceiver's sessions of a stimulus are averaged" }, twice.Reliability());
    }

    [Fact]
    public void Incomplete_data_use_the_harmonic_mean_of_the_stimuli_rated()
    {
        var row = ScoredStudy.Complete(4, 4).Where(key => key.Perceiver != "p0" || key.Stimulus == "s0").Reliability();

        var stimuli = 4 / (1 + (3 / 4.0));
        Assert.Equal(row.PerceiverVariance.Value / (row.PerceiverVariance.Value + (row.ResidualVariance.Value / stimuli)), row.Reliability.Value, 1e-12);
        Assert.Contains("2.29 stimuli", row.Note);
    }

    [Fact]
    public void The_stimuli_for_0p8_are_the_fewest_that_reach_it_by_Spearman_and_Brown()
    {
        var study = ScoredStudy.Complete(30, 3);
        var row = (study with { Ratings = [.. study.Ratings.Select((rating, i) => (rating.Key, rating.Score + Math.Sin(i * i)))] }).Reliability();

        double With(double stimuli) => stimuli * row.IccSingle.Value / (1 + ((stimuli - 1) * row.IccSingle.Value));
        Assert.InRange(0.8, With(row.StimuliFor0p8.Value - 1), With(row.StimuliFor0p8.Value));
    }
}
