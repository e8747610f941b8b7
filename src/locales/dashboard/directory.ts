const en = {
  title: "Directory sync",
  description:
    "Let Okta, Entra ID or another SCIM directory add your people, and remove those who leave.",
  add: "New token",
  create: "Create token",
  newToken: "Your new SCIM token",
  baseUrl: "Base URL",
  defaultRole: "Default role",
  lastRequest: "Last request",
  never: "none yet",
  revoke: "Revoke token",
  revokeWarning: (name: string) =>
    `“${name}” will no longer add or remove anyone. The people that it added stay.`,
  empty: {
    title: "No directory is connected",
    advice: "Create a token, then give it to your directory with the base URL.",
  },
  errors: "Recent errors",
  request: "Request",
  error: "Error",
  managed: "Managed by your directory",
};

const es: typeof en = {
  title: "Directorio",
  description:
    "Deja que Okta, Entra ID u otro directorio SCIM añada a tu gente y quite a quienes se van.",
  add: "Nuevo token",
  create: "Crear token",
  newToken: "Tu nuevo token de SCIM",
  baseUrl: "URL base",
  defaultRole: "Rol predeterminado",
  lastRequest: "Última solicitud",
  never: "aún ninguna",
  revoke: "Revocar token",
  revokeWarning: (name) =>
    `«${name}» ya no añadirá ni quitará a nadie. Las personas que añadió se quedan.`,
  empty: {
    title: "No hay ningún directorio conectado",
    advice: "Crea un token e introdúcelo en tu directorio junto con la URL base.",
  },
  errors: "Errores recientes",
  request: "Solicitud",
  error: "Error",
  managed: "Gestionado por tu directorio",
};

const fr: typeof en = {
  title: "Annuaire",
  description:
    "Laissez Okta, Entra ID ou un autre annuaire SCIM ajouter vos collègues et retirer ceux qui partent.",
  add: "Nouveau jeton",
  create: "Créer le jeton",
  newToken: "Votre nouveau jeton SCIM",
  baseUrl: "URL de base",
  defaultRole: "Rôle par défaut",
  lastRequest: "Dernière requête",
  never: "aucune pour l’instant",
  revoke: "Révoquer le jeton",
  revokeWarning: (name) =>
    `«\u00a0${name}\u00a0» n’ajoutera et ne retirera plus personne. Les personnes déjà ajoutées restent.`,
  empty: {
    title: "Aucun annuaire n’est connecté",
    advice: "Créez un jeton, puis saisissez-le dans votre annuaire avec l’URL de base.",
  },
  errors: "Erreurs récentes",
  request: "Requête",
  error: "Erreur",
  managed: "Géré par votre annuaire",
};

const de: typeof en = {
  title: "Verzeichnis",
  description:
    "Okta, Entra ID oder ein anderes SCIM-Verzeichnis fügt Ihre Leute hinzu und entfernt, wer ausscheidet.",
  add: "Neues Token",
  create: "Token erstellen",
  newToken: "Ihr neues SCIM-Token",
  baseUrl: "Basis-URL",
  defaultRole: "Standardrolle",
  lastRequest: "Letzte Anfrage",
  never: "noch keine",
  revoke: "Token widerrufen",
  revokeWarning: (name) =>
    `„${name}“ fügt niemanden mehr hinzu und entfernt niemanden mehr. Wer schon Mitglied ist, bleibt es.`,
  empty: {
    title: "Kein Verzeichnis verbunden",
    advice: "Erstellen Sie ein Token und tragen Sie es mit der Basis-URL in Ihrem Verzeichnis ein.",
  },
  errors: "Letzte Fehler",
  request: "Anfrage",
  error: "Fehler",
  managed: "Vom Verzeichnis verwaltet",
};

const pt: typeof en = {
  title: "Diretório",
  description:
    "Deixe o Okta, o Entra ID ou outro diretório SCIM adicionar sua equipe e remover quem sai.",
  add: "Novo token",
  create: "Criar token",
  newToken: "Seu novo token SCIM",
  baseUrl: "URL base",
  defaultRole: "Função padrão",
  lastRequest: "Última solicitação",
  never: "nenhuma ainda",
  revoke: "Revogar token",
  revokeWarning: (name) =>
    `“${name}” não vai mais adicionar nem remover ninguém. As pessoas já adicionadas ficam.`,
  empty: {
    title: "Nenhum diretório conectado",
    advice: "Crie um token e informe-o ao seu diretório com a URL base.",
  },
  errors: "Erros recentes",
  request: "Solicitação",
  error: "Erro",
  managed: "Gerenciado pelo seu diretório",
};

export const directoryWords = { en, es, fr, de, pt };
