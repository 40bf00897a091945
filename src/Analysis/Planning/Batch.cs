namespace Empalign.Analysis.Planning;

/// <summary>A run of one stimulus's jobs, with everything needed to compute them.</summary>
/// <param name="Jobs">The jobs.</param>
/// <param name="Work">Their stimulus.</param>
/// <param name="Pairs">The samples of each pair that the jobs touch, in order. None in a simulation.</param>
/// <param name="Input">Those pairs' share of their stage's input, equally many numbers for each.</param>
internal sealed record Batch(JobRange Jobs, StimulusWork Work, PairRatings[] Pairs, float[] Input);
