using System.Net;
using Plotwire.Core.Egress;

namespace Plotwire.Tests.Egress;

/// <summary>Tests the guard as a pure function. Nothing here opens a connection.</summary>
public sealed class AddressGuardTests
{
    [Theory]
    [InlineData("0.0.0.0 0.1.2.3 127.0.0.1 127.255.255.254 :: ::1")]
    [InlineData("10.0.0.1 172.16.0.0 172.31.255.255 192.168.1.1 100.64.0.1 100.127.255.255 fc00::1 fd12:3456::1")]
    [InlineData("169.254.0.1 169.254.169.254 fe80::1 fe80::1%2 fec0::1")]
    [InlineData("224.0.0.1 240.0.0.1 255.255.255.255 ff02::1 192.0.0.8 198.18.0.1 203.0.113.9 2001:db8::1")]
    [InlineData("::ffff:127.0.0.1 ::ffff:10.0.0.1 ::ffff:a9fe:a9fe ::10.0.0.1 ::ffff:0:10.0.0.1")]
    [InlineData("64:ff9b::10.0.0.1 64:ff9b:1::1 2002:7f00:1:: 2002:c0a8:101::1 2001::1 100::1")]
    public void Addresses_that_are_not_public_are_refused(string addresses) =>
        Assert.All(
            addresses.Split(' '),
            address => Assert.False(AddressGuard.PublicOnly.Allows("host", IPAddress.Parse(address))));

    [Theory]
    [InlineData("8.8.8.8 9.255.255.255 11.0.0.0 100.63.255.255 100.128.0.0 172.15.255.255 172.32.0.0 223.255.255.255")]
    [InlineData("2606:4700::1111 2001:4860::1 ::ffff:8.8.8.8 64:ff9b::8.8.8.8 2002:808:808::1")]
    public void Public_addresses_are_allowed(string addresses) =>
        Assert.All(
            addresses.Split(' '),
            address => Assert.True(AddressGuard.PublicOnly.Allows("host", IPAddress.Parse(address))));

    [Fact]
    public void An_IPv4_address_and_its_IPv6_forms_get_the_same_result()
    {
        var random = new Random(7);
        for (var count = 0; count < 5_000; count++)
        {
            var bytes = new byte[4];
            random.NextBytes(bytes);
            var address = new IPAddress(bytes);
            IPAddress[] forms =
            [
                address.MapToIPv6(),
                IPAddress.Parse($"64:ff9b::{address}"),
                new([0x20, 0x02, .. bytes, .. new byte[10]]),
            ];

            Assert.All(
                forms, form => Assert.Equal(
                    AddressGuard.PublicOnly.Allows("host", address), AddressGuard.PublicOnly.Allows("host", form)));
        }
    }

    [Theory]
    [InlineData("10.1.2.3", "any", true)]
    [InlineData("::ffff:10.1.2.3", "any", true)]
    [InlineData("10.2.0.1", "any", false)]
    [InlineData("192.168.0.9", "any", true)]
    [InlineData("192.168.0.10", "any", false)]
    [InlineData("fd00::5", "any", true)]
    [InlineData("172.16.0.1", "APP.internal.", true)]
    [InlineData("172.16.0.1", "other.app.internal", false)]
    public void The_operator_can_allow_ranges_addresses_and_hosts(string address, string host, bool isAllowed) =>
        Assert.Equal(
        isAllowed,
        AddressGuard.Allowing("10.1.0.0/16, 192.168.0.9,fd00::/8 app.internal").Allows(host, IPAddress.Parse(address)));

    [Theory]
    [InlineData("http://2130706433/", true)]
    [InlineData("http://0x7f.1/", true)]
    [InlineData("http://[::ffff:7f00:1]:8080/", true)]
    [InlineData("http://public.example@10.0.0.1/", true)]
    [InlineData("https://app.example/", false)]
    public void An_address_in_a_url_is_detected_in_any_notation(string url, bool isRefused) =>
        Assert.Equal(isRefused, AddressGuard.PublicOnly.RefusesLiteralAddress(new Uri(url)));
}
