export const en = {
  languageName: "English",

  roles: { viewer: "Viewer", member: "Member", admin: "Admin", owner: "Owner" },

  mail: {
    subject: (inviter: string, organization: string) =>
      `${inviter} invited you to join ${organization}`,
    reminderSubject: (subject: string) => `Reminder: ${subject}`,
    heading: (organization: string, product: string) => `Join ${organization} on ${product}`,
    intro: (inviter: string, organization: string) =>
      `${inviter} invited you to join ${organization}.`,
    invitedBy: "Invited by",
    role: "Role",
    expires: "Expires",
    button: "View invitation",
    fallback: "If the button does not work, open this address:",
    footer: (address: string) =>
      `This invitation is for ${address}, and nobody else can accept it. If you did not expect it, you can ignore this mail.`,
    codeSubject: (product: string) => `Your ${product} sign-in code`,
    codeIntro: (minutes: number) =>
      `Enter this code to sign in. It works once, for ${minutes} minutes.`,
    codeFooter: "If you did not ask for it, you can ignore this mail. Never pass the code on.",
  },
};

export type Messages = typeof en;
