/** One flag of curl, by its long name. A URL is `url`. */
export type Option = readonly [name: string, value: string];

/** Each is `name`, `name/letter`, or either with `=` at its end if it takes a value. */
const CONVERTED = `request/X= header/H= data/d= data-ascii= data-raw= data-binary= data-urlencode= json= form/F= form-string=
  user/u= digest aws-sigv4= oauth2-bearer= cookie/b= cookie-jar/c= get/G head/I location/L location-trusted max-redirs= insecure/k
  user-agent/A= referer/e= range/r= compressed url= url-query= upload-file/T= globoff/g path-as-is max-time/m= proxy/x=
  cacert= cert/E= key= next/:`;

/** They change what curl shows or how it connects, and not what is asked of the server. */
const HARMLESS = `silent/s show-error/S verbose/v include/i show-headers output/o= output-dir= remote-name/O remote-name-all
  remote-header-name/J remote-time/R create-dirs write-out/w= dump-header/D= stderr= trace= trace-ascii= trace-time
  progress-bar/# progress-meter buffer/N fail/f fail-with-body fail-early connect-timeout= retry= retry-delay=
  retry-max-time= retry-all-errors retry-connrefused limit-rate= speed-limit/Y= speed-time/y= max-filesize= keepalive
  keepalive-time= tcp-nodelay http1.0/0 http1.1 http2 http3 ipv4/4 ipv6/6 tlsv1/1 tlsv1.0 tlsv1.1 tlsv1.2 tlsv1.3
  ssl-no-revoke basic disable/q parallel/Z styled-output noproxy= proto= proto-redir=`;

/** They cannot be converted, and are listed so that their values are not taken for URLs. */
const OTHERS = `config/K= proxy-user/U= time-cond/z= continue-at/C= quote/Q= telnet-option/t= ftp-port/P= resolve= connect-to=
  unix-socket= interface= ciphers= capath= cert-type= key-type= pass= pinnedpubkey= proxy-header= netrc-file=
  request-target= socks5= socks5-hostname= tls-max= variable= netrc/n`;

const flags = [CONVERTED, HARMLESS, OTHERS].flatMap((list) =>
  list.split(/\s+/).map((entry) => {
    const [name = "", letter] = entry.replace(/=$/, "").split("/");
    return { name, letter, takesValue: entry.endsWith("="), list };
  }),
);

/** The flags of each request in a command, and those that cannot be converted, without their values. */
export function readOptions(words: readonly string[]): { requests: Option[][]; faults: string[] } {
  let options: Option[] = [];
  const requests = [options];
  const faults: string[] = [];
  const rest = words.toReversed();
  const add = (typed: string, flag: (typeof flags)[number] | undefined, attached?: string): void => {
    const value = flag?.takesValue ? (attached ?? rest.pop()) : "";
    if (!flag || flag.list === OTHERS) faults.push(`curl's flag ${typed} was not converted`);
    else if (value === undefined) faults.push(`curl's flag ${typed} has no value`);
    else if (flag.name === "next") {
      options = [];
      requests.push(options);
    } else if (flag.list === CONVERTED) options.push([flag.name, value]);
  };
  for (let word = rest.pop(); word !== undefined; word = rest.pop()) {
    if (word === "--")
      options.push(
        ...rest
          .splice(0)
          .toReversed()
          .map((url): Option => ["url", url]),
      );
    else if (word.startsWith("--")) {
      const [name = "", attached] = word.slice(2).split(/=(.*)/s);
      const negated = flags.find((flag) => `no-${flag.name}` === name && !flag.takesValue);
      if (negated) options.splice(0, options.length, ...options.filter(([each]) => each !== negated.name));
      else
        add(
          `--${name}`,
          flags.find((flag) => flag.name === name),
          attached,
        );
    } else if (/^-./s.test(word)) {
      for (let at = 1; at < word.length; at++) {
        const flag = flags.find(({ letter }) => letter === word[at]);
        add(`-${word[at]}`, flag, word.slice(at + 1) || undefined);
        if (!flag || flag.takesValue) break;
      }
    } else options.push(["url", word]);
  }
  return { requests, faults };
}

export function lastOf(options: readonly Option[], name: string): string | undefined {
  return options.findLast(([each]) => each === name)?.[1];
}

export function allOf(options: readonly Option[], name: string): string[] {
  return options.filter(([each]) => each === name).map(([, value]) => value);
}
