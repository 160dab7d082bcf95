import {
  CfnCondition,
  CfnElement,
  CfnHook,
  CfnMapping,
  CfnOutput,
  CfnParameter,
  CfnResource,
  CfnRule,
  IResolveContext,
  NestedStack,
  Stack,
} from 'aws-cdk-lib';
import { Construct, IConstruct } from 'constructs';
import { Inclusion } from './include/inclusion';
import { PlanTree, planTree } from './include/plan/plan-tree';
import { CfnIncludeProps } from './include/plan/props';
import type { TwinsOf } from './late-typed/twins.generated';
import { Diagnostic } from './template/diagnostics/diagnostic';

/** A loaded child template. */
export interface IncludedNestedStack {
  /** The stack that holds the child. */
  readonly stack: NestedStack;

  /** The child's elements. */
  readonly includedTemplate: CfnInclude;
}

/** The plans of child templates, which were read and checked with their parent. */
const childPlans = new WeakMap<CfnIncludeProps, PlanTree>();

/**
 * A CloudFormation template as part of a CDK stack.
 *
 * An untouched template synthesizes to what it was, and an edit changes only what it touches. Elements are looked up
 * by their names in the template, whatever their logical IDs become.
 */
export class CfnInclude extends CfnElement {
  private readonly inclusion: Inclusion<CfnInclude>;

  /** Throws a `TemplateError` with every fault, and then leaves nothing in the construct tree. */
  constructor(scope: Construct, id: string, props: CfnIncludeProps) {
    const plan = childPlans.get(props) ?? planTree(props, Stack.of(scope));
    super(scope, id);
    try {
      this.inclusion = new Inclusion<CfnInclude>(this, plan, (stack, childId, childPlan) => {
        childPlans.set(childPlan.props, childPlan);
        const child = new CfnInclude(stack, childId, childPlan.props);
        return [child, child.inclusion];
      });
    } catch (error) {
      scope.node.tryRemoveChild(this.node.id);
      throw error;
    }
  }

  /** The warnings about this template and the children that it has loaded. */
  get diagnostics(): Diagnostic[] {
    return this.inclusion.diagnostics;
  }

  /** The resources by name, in file order. */
  get resources(): Record<string, CfnResource> {
    return this.inclusion.elements('Resources') as Record<string, CfnResource>;
  }

  /** The parameters by name, in file order, without those that were replaced. */
  get parameters(): Record<string, CfnParameter> {
    return this.inclusion.elements('Parameters') as Record<string, CfnParameter>;
  }

  /** The conditions by name, in file order. */
  get conditions(): Record<string, CfnCondition> {
    return this.inclusion.elements('Conditions') as Record<string, CfnCondition>;
  }

  /** The mappings by name, in file order. */
  get mappings(): Record<string, CfnMapping> {
    return this.inclusion.elements('Mappings') as Record<string, CfnMapping>;
  }

  /** The rules by name, in file order. */
  get rules(): Record<string, CfnRule> {
    return this.inclusion.elements('Rules') as Record<string, CfnRule>;
  }

  /** The outputs by name, in file order. */
  get outputs(): Record<string, CfnOutput> {
    return this.inclusion.elements('Outputs') as Record<string, CfnOutput>;
  }

  /** The hooks by name, in file order. */
  get hooks(): Record<string, CfnHook> {
    return this.inclusion.elements('Hooks') as Record<string, CfnHook>;
  }

  /** A resource, as an instance of its L1 class if the installed aws-cdk-lib has one. */
  getResource(logicalId: string): CfnResource {
    return this.inclusion.member('Resources', logicalId).element as CfnResource;
  }

  /**
   * A resource as its L1 class with its typed twins, with no cast. Throws if it is of another type. TypeScript only.
   * @jsii ignore
   */
  getResourceAs<T extends CfnResource>(
    logicalId: string,
    l1Class: { readonly prototype: T; readonly CFN_RESOURCE_TYPE_NAME: string },
  ): T & TwinsOf<T> {
    const resource = this.getResource(logicalId);
    const wanted = l1Class.CFN_RESOURCE_TYPE_NAME;
    if (resource.cfnResourceType !== wanted)
      throw new Error(`the resource '${logicalId}' is of type ${resource.cfnResourceType}, not ${wanted}`);
    if (resource.constructor === CfnResource)
      throw new Error(
        `the resource '${logicalId}' is a plain CfnResource of type ${wanted}, as dehydrated and custom resources are; use getResource`,
      );
    return resource as T & TwinsOf<T>;
  }

  /** The resources of a CloudFormation type, such as `AWS::S3::Bucket`, in file order. */
  findResources(type: string): CfnResource[] {
    return Object.values(this.resources).filter((resource) => resource.cfnResourceType === type);
  }

  /** A parameter that `parameters` has not replaced. */
  getParameter(parameterName: string): CfnParameter {
    return this.inclusion.member('Parameters', parameterName).element as CfnParameter;
  }

  /** A condition. */
  getCondition(conditionName: string): CfnCondition {
    return this.inclusion.member('Conditions', conditionName).element as CfnCondition;
  }

  /** A mapping. */
  getMapping(mappingName: string): CfnMapping {
    return this.inclusion.member('Mappings', mappingName).element as CfnMapping;
  }

  /** A rule. */
  getRule(ruleName: string): CfnRule {
    return this.inclusion.member('Rules', ruleName).element as CfnRule;
  }

  /** An output. */
  getOutput(logicalId: string): CfnOutput {
    return this.inclusion.member('Outputs', logicalId).element as CfnOutput;
  }

  /** A hook; a blue/green one is a `CfnCodeDeployBlueGreenHook`. */
  getHook(hookLogicalId: string): CfnHook {
    return this.inclusion.member('Hooks', hookLogicalId).element as CfnHook;
  }

  /** A child template that has been loaded. */
  getNestedStack(logicalId: string): IncludedNestedStack {
    return this.inclusion.nestedStack(logicalId);
  }

  /** Loads the child template of a stack resource. Earlier references to the resource, and edits to it, still hold. */
  loadNestedStack(logicalId: string, nestedStackProps: CfnIncludeProps): IncludedNestedStack {
    return this.inclusion.loadNestedStack(logicalId, nestedStackProps);
  }

  /** A token for an output of a nested stack, for use in any stack. The name is checked if the child is loaded. */
  getNestedStackOutput(stackId: string, outputName: string): string {
    return this.inclusion.nestedStackOutput(stackId, outputName);
  }

  /** Removes a resource and the `DependsOn` entries that name it. Synthesis fails if anything else refers to it. */
  removeResource(logicalId: string): void {
    this.inclusion.remove(logicalId);
  }

  /**
   * Hands a resource over to an L1 or L2 of the same type in the same stack, which takes its logical ID.
   *
   * `Condition`, `DependsOn`, `DeletionPolicy` and `UpdateReplacePolicy` carry over where the new resource sets none.
   */
  replaceResource(logicalId: string, construct: IConstruct): void {
    this.inclusion.replace(logicalId, construct);
  }

  /** @internal */
  _toCloudFormation(): object {
    return { resolve: (context: IResolveContext) => this.inclusion.fragment(context) };
  }
}
