import type { Messages } from "./en.ts";

export const fr: Messages = {
  languageName: "Français",

  roles: { viewer: "Lecteur", member: "Membre", admin: "Administrateur", owner: "Propriétaire" },

  mail: {
    subject: (inviter, organization) => `${inviter} vous invite à rejoindre ${organization}`,
    reminderSubject: (subject) => `Rappel : ${subject}`,
    heading: (organization, product) => `Rejoignez ${organization} sur ${product}`,
    intro: (inviter, organization) => `${inviter} vous invite à rejoindre ${organization}.`,
    invitedBy: "Invitation de",
    role: "Rôle",
    expires: "Expiration",
    button: "Voir l’invitation",
    fallback: "Si le bouton ne fonctionne pas, ouvrez cette adresse :",
    footer: (address) =>
      `Cette invitation est destinée à ${address} et personne d’autre ne peut l’accepter. Si vous ne l’attendiez pas, vous pouvez ignorer ce message.`,
    codeSubject: (product) => `Votre code de connexion ${product}`,
    codeIntro: (minutes) =>
      `Saisissez ce code pour vous connecter. Il est valable une seule fois, pendant ${minutes} minutes.`,
    codeFooter:
      "Si vous ne l’avez pas demandé, vous pouvez ignorer ce message. Ne communiquez ce code à personne.",
  },
};
