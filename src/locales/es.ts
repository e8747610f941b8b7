import type { Messages } from "./en.ts";

export const es: Messages = {
  languageName: "Español",

  roles: { viewer: "Lector", member: "Miembro", admin: "Administrador", owner: "Propietario" },

  mail: {
    subject: (inviter, organization) => `${inviter} te ha invitado a unirte a ${organization}`,
    reminderSubject: (subject) => `Recordatorio: ${subject}`,
    heading: (organization, product) => `Únete a ${organization} en ${product}`,
    intro: (inviter, organization) => `${inviter} te ha invitado a unirte a ${organization}.`,
    invitedBy: "Invitación de",
    role: "Rol",
    expires: "Caduca",
    button: "Ver invitación",
    fallback: "Si el botón no funciona, abre esta dirección:",
    footer: (address) =>
      `Esta invitación es para ${address} y nadie más puede aceptarla. Si no la esperabas, puedes ignorar este correo.`,
    codeSubject: (product) => `Tu código de acceso a ${product}`,
    codeIntro: (minutes) =>
      `Introduce este código para iniciar sesión. Sirve una sola vez, durante ${minutes} minutos.`,
    codeFooter:
      "Si no lo has pedido, puedes ignorar este correo. No compartas el código con nadie.",
  },
};
