using System.Text.RegularExpressions;
using CsCheck;
using Plotwire.Alarms.Conditions;
using Plotwire.Monitoring.Series;

namespace Plotwire.Alarms.Tests.Conditions;

public sealed class OutageDetectorProperties
{
    [Fact]
    public void Detected_outages_match_an_equivalent_regular_expression()
    {
        var cases = Gen.Select(Gen.String[Gen.Char["x."], 0, 40], Gen.Int[1, 4], Gen.Int[1, 4]).Cases(2_000);
        foreach (var (results, failures, successes) in cases)
        {
            var points = results.Select((result, minute) =>
                new SeriesPoint(DateTimeOffset.UnixEpoch.AddMinutes(minute), 1) { Failed = result == 'x' });
            var detector = OutageDetector.Of(points, new UptimeRules(failures, successes, true, null, []));

            var expected = Regex.Matches(results, $@"x{{{failures}}}.*?(?=\.{{{successes}}}|$)")
                .Select(match => (match.Index, match.Index + match.Length));
            var found = detector.Ended.Append(detector.Current).OfType<Outage>()
                .Select(outage => (outage.Start.Minute, outage.End?.Minute ?? results.Length));
            Assert.True(expected.SequenceEqual(found), $"{results}, {failures} failures, {successes} successes");
        }
    }
}
