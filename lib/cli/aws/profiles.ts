// The SDK reads these files too, but hands out only the settings that it uses, and only for one profile.
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** A setting of a profile in the AWS CLI's two files. The file of credentials comes first. */
export function profileSetting(profile: string, name: string): string | undefined {
  const credentials = sectionsIn(process.env.AWS_SHARED_CREDENTIALS_FILE || '~/.aws/credentials');
  const config = sectionsIn(process.env.AWS_CONFIG_FILE || '~/.aws/config');
  const sections = [
    credentials.get(profile),
    config.get(`profile ${profile}`),
    profile === 'default' ? config.get(profile) : undefined,
  ];
  return sections.map((settings) => settings?.get(name)).find(Boolean);
}

export function withHome(path: string): string {
  return path.startsWith('~/') ? join(homedir(), path.slice(2)) : path;
}

/** `[profile "a b"]` has the title `profile a b`. */
function sectionsIn(file: string): Map<string, Map<string, string>> {
  const sections = new Map<string, Map<string, string>>();
  const text = existsSync(withHome(file)) ? readFileSync(withHome(file), 'utf8') : '';
  let settings = new Map<string, string>();
  // What is indented below a name with no value, such as `s3 =`, is that service's and not the profile's.
  let isInService = false;
  for (const line of text.split('\n').map((each) => each.replace(/(^|\s)[#;].*/s, ''))) {
    const title = /^\s*\[(.*)\]/
      .exec(line)?.[1]
      ?.trim()
      .replace(/^profile\s+(?!\s)(["']?)(.*)\1$/, 'profile $2');
    const [, name, value] = /^([^=]+)=(.*)/.exec(line)?.map((part) => part.trim()) ?? [];
    if (title !== undefined) {
      settings = sections.get(title) ?? new Map<string, string>();
      sections.set(title, settings);
      isInService = false;
    } else if (name !== undefined && value !== undefined && !(isInService && /^\s/.test(line))) {
      settings.set(name, value);
      isInService = value === '';
    }
  }
  return sections;
}
