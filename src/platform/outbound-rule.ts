import ipaddr from "ipaddr.js";

const LOCAL_NAME = /(?:^|\.)(?:localhost|local|localdomain|internal|intranet|lan|home|corp|arpa)$|^[^.]*$/;

/** Whether `OUTBOUND_ALLOW` names this URL's host and port. */
export function isAllowListed(url: URL, allowList: string | undefined): boolean {
  const target = `${url.hostname}:${url.port || (url.protocol === "https:" ? 443 : 80)}`;
  return (allowList ?? "").split(",").some((entry) => entry.trim().toLowerCase() === target);
}

/** Why a user's URL must not be fetched, or undefined if it may be. */
export function outboundProblem(address: string, allowList: string | undefined): string | undefined {
  if (!URL.canParse(address)) return "It is not a URL.";
  // The URL parser has already turned every spelling of an IP address (hex, octal, one integer) into the usual one.
  const url = new URL(address);
  if (url.protocol !== "https:" && url.protocol !== "http:") return "Only https URLs can be fetched.";
  if (url.username || url.password) return "A URL must not hold a user name or password.";
  if (isAllowListed(url, allowList)) return undefined;
  const advice = "unless the deployment's OUTBOUND_ALLOW setting names its host and port";
  const host = url.hostname.replace(/^\[|\]$|\.+$/g, "");
  if (!isPublicHost(host)) return `A private, loopback or link-local address cannot be fetched ${advice}.`;
  return url.protocol === "https:" ? undefined : `Plain http cannot be fetched ${advice}.`;
}

function isPublicHost(host: string): boolean {
  if (!ipaddr.isValid(host)) return !LOCAL_NAME.test(host);
  const ip = ipaddr.parse(host);
  // Outside 2000::/3, an IPv6 address is reserved or wraps an IPv4 one.
  return ip.range() === "unicast" && (ip.kind() === "ipv4" || ip.match(ipaddr.parseCIDR("2000::/3")));
}
