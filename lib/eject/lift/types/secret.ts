import { call, core } from '../../code/build';
import { Expression } from '../../code/tree';
import { secondOne } from '../shared/attachments';
import { grantableKey } from '../shared/keys';
import { L2Type, Lifting } from '../shared/l2-type';
import { Property } from '../shared/property';
import { given, service, struct } from '../shared/words';

export const SECRET: L2Type = {
  type: 'AWS::SecretsManager::Secret',
  l2Class: service('secretsmanager')('Secret'),
  fields: { Ref: 'secretArn' },
  hasGrants: true,
  removal: 'DESTROY',
  write: (secret, lifting) => [
    lifting.made(
      {
        secretName: secret.at('Name')?.text(),
        description: secret.at('Description')?.text(),
        encryptionKey: grantableKey(secret.at('KmsKeyId'), lifting),
        secretStringValue: given(secret.at('SecretString'), (it) =>
          call(core('SecretValue.unsafePlainText'), it.text().value),
        ),
        generateSecretString: given(secret.at('GenerateSecretString'), generator),
      },
      cautionsFor(lifting),
    ),
  ],
};

function cautionsFor({ attachments, entry }: Lifting): string[] {
  const targets = attachments.find('AWS::SecretsManager::SecretTargetAttachment', entry, 'Name');
  // A schedule may give the secret by its attachment, whose `Ref` is the secret's ARN too.
  const schedules = [entry, ...targets].flatMap((each) =>
    attachments.find('AWS::SecretsManager::RotationSchedule', each, 'Name'),
  );
  return [...secondOne(targets, 'attach'), ...secondOne(schedules, 'addRotationSchedule')];
}

function generator(rules: Property): Expression {
  return struct({
    secretStringTemplate: rules.at('SecretStringTemplate')?.text(),
    generateStringKey: rules.at('GenerateStringKey')?.text(),
    passwordLength: rules.at('PasswordLength')?.number(),
    excludeCharacters: rules.at('ExcludeCharacters')?.text(),
    excludeLowercase: rules.at('ExcludeLowercase')?.boolean(),
    excludeUppercase: rules.at('ExcludeUppercase')?.boolean(),
    excludeNumbers: rules.at('ExcludeNumbers')?.boolean(),
    excludePunctuation: rules.at('ExcludePunctuation')?.boolean(),
    includeSpace: rules.at('IncludeSpace')?.boolean(),
    requireEachIncludedType: rules.at('RequireEachIncludedType')?.boolean(),
  });
}
