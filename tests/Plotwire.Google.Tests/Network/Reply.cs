using System.Text;
using Microsoft.AspNetCore.Http;

namespace Plotwire.Google.Tests.Network;

/// <summary>A buffered HTTP response, which can be forwarded, changed or dropped.</summary>
internal sealed record Reply(int Status, byte[] Body)
{
    public IReadOnlyList<(string Name, string Value)> Headers { get; init; } = [];

    public static Reply Of(int status, string body, string contentType = "application/json") =>
        new(status, Encoding.UTF8.GetBytes(body)) { Headers = [("Content-Type", contentType)] };

    public static async Task<Reply> ReadAsync(HttpResponseMessage response)
    {
        var headers = response.Headers.NonValidated.Concat(response.Content.Headers.NonValidated)
            .Where(header => header.Key is not ("Transfer-Encoding" or "Content-Length" or "Connection"))
            .SelectMany(header => header.Value.Select(value => (header.Key, value)));
        return new Reply((int)response.StatusCode, await response.Content.ReadAsByteArrayAsync())
        {
            Headers = [.. headers],
        };
    }

    /// <summary>
    /// Sends the response. With <paramref name="bytes"/>, it declares the full length but sends less.
    /// </summary>
    public async Task WriteAsync(HttpResponse response, int? bytes = null)
    {
        response.StatusCode = Status;
        foreach (var (name, value) in Headers)
        {
            response.Headers.Append(name, value);
        }

        if (Body.Length > 0)
        {
            response.ContentLength = Body.Length;
            await response.Body.WriteAsync(Body.AsMemory(0, bytes ?? Body.Length));
        }
    }
}
