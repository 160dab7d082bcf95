// The proof holds the code as it is written. This is about what its owner adds: a grant, a statement, a notification.
import { conditionOf, propertiesOf, typeOf } from '../../template/model/attributes';
import { ElementEntry } from '../../template/model/entry';
import { namesIn } from '../../template/names/names';
import { eventsOf } from '../../template/sam/events';
import { isSamType } from '../../template/sam/schema';
import { Hindrance, Unit } from '../translate/unit';
import { RivalPolicies, secondPolicy } from './rival-policies';
import { Attachments } from './shared/attachments';
import { L2Type } from './shared/l2-type';

/** What the rest of a template means for the resources that are to be L2s. */
export class LaterCalls {
  readonly policies: RivalPolicies;
  /** For each bucket that a SAM event listens to, whose event that is. */
  private readonly listeners = new Map<string, string>();

  constructor(
    unit: Unit,
    private readonly attachments: Attachments,
  ) {
    this.policies = new RivalPolicies(unit);
    for (const entry of unit.plan.template.elements.Resources.values()) {
      const events = isSamType(typeOf(entry)) ? eventsOf(propertiesOf(entry)).filter(({ type }) => type === 'S3') : [];
      for (const bucket of namesIn(events.map(({ properties }) => properties.Bucket)))
        this.listeners.set(bucket, entry.name);
    }
  }

  /** Why a later call on the resource's L2 might go wrong, if it might. */
  hindranceFor(entry: ElementEntry, { hasGrants }: L2Type): Hindrance | undefined {
    if (hasGrants && conditionOf(entry) !== undefined)
      return { path: ['Condition'], reason: 'what a later grant adds to another policy would lack this condition' };
    const listener = this.listeners.get(entry.name);
    if (listener !== undefined)
      return { path: [], reason: `a later notification would remove the one that SAM adds for '${listener}'` };
    const [notifications] = this.attachments.find('Custom::S3BucketNotifications', entry, 'BucketName');
    if (notifications !== undefined)
      return { path: [], reason: `a later notification would remove those of '${notifications.name}'` };
    const obstacle = this.policies.obstacleFor(entry);
    return obstacle === undefined ? undefined : secondPolicy(obstacle);
  }
}
