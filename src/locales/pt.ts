import type { Messages } from "./en.ts";

export const pt: Messages = {
  languageName: "Português",

  roles: { viewer: "Leitor", member: "Membro", admin: "Administrador", owner: "Proprietário" },

  mail: {
    subject: (inviter, organization) =>
      `${inviter} convidou você para participar de ${organization}`,
    reminderSubject: (subject) => `Lembrete: ${subject}`,
    heading: (organization, product) => `Participe de ${organization} no ${product}`,
    intro: (inviter, organization) =>
      `${inviter} convidou você para participar de ${organization}.`,
    invitedBy: "Convite de",
    role: "Função",
    expires: "Expira em",
    button: "Ver convite",
    fallback: "Se o botão não funcionar, abra este endereço:",
    footer: (address) =>
      `Este convite é para ${address} e ninguém mais pode aceitá-lo. Se você não o esperava, pode ignorar este e-mail.`,
    codeSubject: (product) => `Seu código de acesso ao ${product}`,
    codeIntro: (minutes) =>
      `Digite este código para entrar. Ele vale uma única vez, por ${minutes} minutos.`,
    codeFooter: "Se você não o pediu, pode ignorar este e-mail. Nunca compartilhe o código.",
  },
};
