namespace Plotwire.Data;

/// <summary>How a column interprets the suffixes that have two meanings.</summary>
/// <param name="MIsMillion">Whether <c>1.5m</c> and <c>1,5 mi</c> are millions instead of lengths.</param>
/// <param name="CrIsCredit">Whether <c>Cr</c> means credit instead of crore (10 million).</param>
internal readonly record struct SuffixMeaning(bool MIsMillion, bool CrIsCredit)
{
    public NumberAffix Resolve(NumberAffix affix) => affix switch
    {
        { Unit: "m" or "mi" } when MIsMillion || affix.Currency is not null => affix with { Unit = null, Exponent = 6 },
        { IsCreditOrDebit: true } when CrIsCredit => affix with { Exponent = 0 },
        _ => affix,
    };
}
