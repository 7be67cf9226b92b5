using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Plotwire.Core.Configuration;
using Plotwire.Core.Documents;
using Plotwire.Core.Naming;
using Plotwire.Functions.Api.Http;

namespace Plotwire.Cli.Server;

/// <summary>
/// The links by which <c>serve</c> signs its user in to the console. A browser's history keeps even a fragment, so a
/// link holds no key, but a ticket that buys the admin key once. Spending it announces the next link.
/// </summary>
internal sealed class SignInLinks(Settings settings) : IRouteGroup
{
    private readonly Lock _gate = new();
    private byte[]? _ticket;
    private Action<string> _announce = _ => { };

    public static void AddServices(IServiceCollection services) => services
        .AddSingleton<SignInLinks>()
        .AddSingleton<IRouteGroup>(provider => provider.GetRequiredService<SignInLinks>());

    public void Map(Router router) => router.Map("POST", "/v1/sign-in", Access.Anyone, SignInAsync);

    /// <summary>Hands out the first link now, and each later one when the last is spent.</summary>
    public void Announce(string url, Action<string> show)
    {
        lock (_gate)
        {
            _announce = ticket => show($"{url}/#ticket={ticket}");
            Renew();
        }
    }

    private async Task<IResult> SignInAsync(ApiRequest request)
    {
        var read = new FieldReader(await request.ReadObjectAsync(settings.Limits), "invalid_request");
        return Redeem(read.Value("ticket")?.ToString() ?? "")
            ? Responses.Ok(json => json.WriteString("key", settings.AdminKey))
            : throw new ApiException(
                StatusCodes.Status401Unauthorized, "unauthorized", "This link is used up, or from an earlier start.");
    }

    private bool Redeem(string ticket)
    {
        lock (_gate)
        {
            if (_ticket is null || !CryptographicOperations.FixedTimeEquals(_ticket, Encoding.UTF8.GetBytes(ticket)))
            {
                return false;
            }

            Renew();
            return true;
        }
    }

    private void Renew()
    {
        var ticket = Ids.Random();
        _ticket = Encoding.UTF8.GetBytes(ticket);
        _announce(ticket);
    }
}
