import { awsCredentials, type Credentials, digestCredentials } from "../http/auth/credentials.js";
import { withoutHeader } from "../http/headers.js";
import type { Definer } from "../runner/registry/library.js";
import type { Scenario } from "../runner/scenario/scenario.js";

interface SignIn {
  /** What follows "With" or "Use", in the phrase and in the example. */
  phrase: string;
  example: string;
  /** Says what is done for `which` requests. */
  help(which: string): string;
  credentials(scenario: Scenario, args: string[]): Credentials;
}

const SIGN_INS: SignIn[] = [
  {
    phrase: "digest authentication <user>: <password>",
    example: 'digest authentication "ann": "${password}"',
    help: (which) => `Signs in with HTTP Digest for ${which}, when the server asks for it.`,
    credentials: ({ run }, [user = "", password = ""]) => digestCredentials(user, password, run.secrets),
  },
  {
    phrase: "AWS signature <access key>: <secret key> for <service> in <region>",
    example: 'AWS signature "AKIAEXAMPLE": "${password}" for "s3" in "eu-west-1"',
    help: (which) => `Signs ${which} with AWS Signature Version 4.`,
    credentials: ({ run }, args) => {
      const [accessKey = "", secretKey = "", service = "", region = ""] = args.map((arg) => arg.trim());
      return awsCredentials({ accessKey, secretKey, service, region }, run.secrets);
    },
  },
];

/** The kinds of sign-in that no fixed header can stand for. */
export function signInSteps({ step }: Definer): void {
  for (const { phrase, example, help, credentials } of SIGN_INS) {
    step(
      `With ${phrase}`,
      { group: "Preparing the next request", kind: "prepare", help: help("one request"), example: `* With ${example}` },
      function (...args: string[]) {
        const { next } = this.http;
        next.credentials = credentials(this, args);
        next.headers = withoutHeader(next.headers, "authorization");
      },
    );
    step(
      `Use ${phrase}`,
      {
        group: "For the rest of the scenario",
        kind: "local",
        help: help("every later request"),
        example: `* Use ${example}`,
      },
      function (...args: string[]) {
        this.http.credentials = credentials(this, args);
        this.http.headers = withoutHeader(this.http.headers, "authorization");
      },
    );
  }
}
