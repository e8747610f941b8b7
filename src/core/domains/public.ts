// Only a courtesy, since nobody else could publish a record there. But the app can vouch by mistake.

const everywhere =
  /^(yahoo|ymail|hotmail|outlook|live|msn|aol|gmx|yandex)\.(com|net|(com?\.)?[a-z]{2})$/;

const providers = new Set(
  `gmail.com googlemail.com icloud.com me.com mac.com proton.me protonmail.com protonmail.ch pm.me fastmail.com
  fastmail.fm tuta.com tuta.io tutanota.com tutanota.de hey.com zoho.com zohomail.com mail.com email.com duck.com
  rocketmail.com mailbox.org posteo.de web.de t-online.de freenet.de orange.fr wanadoo.fr free.fr laposte.net sfr.fr
  libero.it virgilio.it uol.com.br bol.com.br terra.com.br sapo.pt mail.ru bk.ru inbox.ru list.ru ya.ru rambler.ru
  ukr.net seznam.cz wp.pl o2.pl onet.pl interia.pl qq.com foxmail.com 163.com 126.com sina.com naver.com daum.net
  hanmail.net rediffmail.com comcast.net verizon.net att.net sbcglobal.net btinternet.com bluewin.ch bigpond.com
  mailinator.com guerrillamail.com yopmail.com`.split(/\s+/),
);

export function isPublicMailDomain(domain: string): boolean {
  return providers.has(domain) || everywhere.test(domain);
}
