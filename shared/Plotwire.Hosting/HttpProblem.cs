using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Plotwire.Core.Contract;

namespace Plotwire.Hosting;

/// <summary>An error as RFC 9457 describes it, with a code for programs and the field that is at fault.</summary>
internal sealed record HttpProblem(int Status, string Code, string Detail, string? Field = null)
{
    public async Task WriteAsync(HttpResponse response)
    {
        response.StatusCode = Status;
        response.ContentType = "application/problem+json";
        var body = new ProblemResponse(
            "about:blank", ReasonPhrases.GetReasonPhrase(Status), Status, Code, Detail, Field);
        await response.Body.WriteAsync(PlainJson.Serialize(body, CoreContract.Default.ProblemResponse));
    }
}
