namespace Empalign.Analysis.Planning;

/// <summary>A run cannot be planned as it stands. Whoever speaks to the user words the notice.</summary>
internal sealed class PlanRefusedException(PlanNotice notice) : Exception(notice.ToString())
{
    public PlanNotice Notice => notice;
}
