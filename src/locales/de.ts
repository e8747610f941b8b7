import type { Messages } from "./en.ts";

export const de: Messages = {
  languageName: "Deutsch",

  roles: { viewer: "Betrachter", member: "Mitglied", admin: "Administrator", owner: "Inhaber" },

  mail: {
    subject: (inviter, organization) => `${inviter} hat Sie zu ${organization} eingeladen`,
    reminderSubject: (subject) => `Erinnerung: ${subject}`,
    heading: (organization, product) => `Treten Sie ${organization} auf ${product} bei`,
    intro: (inviter, organization) => `${inviter} hat Sie eingeladen, ${organization} beizutreten.`,
    invitedBy: "Eingeladen von",
    role: "Rolle",
    expires: "Gültig bis",
    button: "Einladung ansehen",
    fallback: "Falls die Schaltfläche nicht funktioniert, öffnen Sie diese Adresse:",
    footer: (address) =>
      `Diese Einladung gilt für ${address}; niemand sonst kann sie annehmen. Wenn Sie sie nicht erwartet haben, können Sie diese E-Mail ignorieren.`,
    codeSubject: (product) => `Ihr Anmeldecode für ${product}`,
    codeIntro: (minutes) =>
      `Geben Sie diesen Code ein, um sich anzumelden. Er gilt einmal, für ${minutes} Minuten.`,
    codeFooter:
      "Wenn Sie ihn nicht angefordert haben, können Sie diese E-Mail ignorieren. Geben Sie den Code nie weiter.",
  },
};
