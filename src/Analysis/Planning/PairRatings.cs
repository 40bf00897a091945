using Empalign.Core.Curves;

namespace Empalign.Analysis.Planning;

/// <summary>The samples that one pair's jobs need.</summary>
/// <param name="Own">The perceiver's rating.</param>
/// <param name="OtherSessions">The same person's other ratings in the stimulus's consensus, which must all be left out of it.</param>
internal sealed record PairRatings(Ratings Own, Ratings[] OtherSessions);
