/** An enhanced status code (RFC 3463), and not the middle of an IP address. */
const statusCode = /(?<![\d.])[45]\.\d\.\d{1,3}(?!\.?\d)/;

/** No such mailbox or domain, a mailbox that has moved or is disabled, a domain that takes no mail. */
const deadAddressCode = /^5\.(1\.(1|2|3|6|10)|2\.1)$/;

/** A delay, the sender's address, a full mailbox, the mail's size or content, an expiry, a policy. */
const otherFaultCode = /^(4\.|5\.(1\.[78]$|2\.[23]$|4\.7$|[367]\.))/;

/** For servers that give no code, or one that says nothing. */
const otherFaultWords =
  /\b(full|(over)?quota|storage|spam\w*|policy|dmarc|spf|dkim|reputation|blocked|b(lack|lock)list\w*)\b/i;

/**
 * `bounced` suppresses an address for every organization, and providers call many a refusal hard
 * that says nothing of the address. So it takes both the provider's verdict and a reply from the
 * recipient's server that names no other cause.
 */
export function bounceStatus(isCalledHard: boolean, serverReply = ""): "bounced" | "failed" {
  return isCalledHard && !namesOtherFault(serverReply) ? "bounced" : "failed";
}

/** Amazon's other permanent subtypes are its own lists and checks: no server was asked. */
export function isHardAtAmazon(type: string | undefined, subtype = "General"): boolean {
  return type === "Permanent" && (subtype === "General" || subtype === "NoEmail");
}

function namesOtherFault(serverReply: string): boolean {
  // An address or a link may hold any word.
  const prose = serverReply
    .split(/\s+/)
    .filter((word) => !/@|:\/\//.test(word))
    .join(" ");

  const code = statusCode.exec(prose)?.[0] ?? "";
  if (deadAddressCode.test(code)) return false;

  return otherFaultCode.test(code) || otherFaultWords.test(prose);
}
