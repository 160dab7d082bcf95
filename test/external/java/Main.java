import cdkcfninclude.CfnInclude;
import cdkcfninclude.CfnIncludeProps;
import cdkcfninclude.IncludeAssertionOptions;
import cdkcfninclude.IncludeAssertions;
import cdkcfninclude.IncludedNestedStack;
import java.util.List;
import java.util.Map;
import software.amazon.awscdk.App;
import software.amazon.awscdk.Stack;
import software.amazon.awscdk.assertions.Template;
import software.amazon.awscdk.services.s3.CfnBucket;
import software.amazon.awscdk.services.sqs.CfnQueue;

/** Uses the package as a Java user would. The argument is the folder of the test templates. */
public class Main {
  public static void main(String[] args) {
    String shopFile = args[0] + "/shop/shop.yaml";
    String nesting = args[0] + "/cases/nested-stack-tags/";
    Stack stack = new Stack(new App(), "Shop");

    CfnInclude shop = CfnInclude.Builder.create(stack, "Template").templateFile(shopFile).build();
    IncludeAssertions.fromStack(stack).assertUnchanged(shopFile);
    CfnBucket bucket = (CfnBucket) shop.getResource("Bucket");
    bucket.setBucketName("renamed");
    bucket.addOverride("Properties.ObjectLockEnabled", true);
    shop.getBucket("Bucket").grantRead(shop.getRole("WorkerRole"));
    IncludeAssertions.fromStack(stack)
        .assertNoReplacements(shopFile, IncludeAssertionOptions.builder().allow(List.of("Bucket")).build());

    CfnInclude parent = CfnInclude.Builder.create(stack, "Parent").templateFile(nesting + "template.yaml").build();
    IncludedNestedStack inner =
        parent.loadNestedStack("Inner", CfnIncludeProps.builder().templateFile(nesting + "child.yaml").build());
    ((CfnQueue) inner.getIncludedTemplate().getResource("Jobs")).setQueueName("jobs");

    Template template = Template.fromStack(stack);
    template.hasResourceProperties("AWS::S3::Bucket", Map.of("BucketName", "renamed", "ObjectLockEnabled", true));
    template.hasResourceProperties("AWS::SQS::Queue", Map.of("DelaySeconds", "5"));
    template.hasResourceProperties("AWS::IAM::Policy", Map.of("Roles", List.of(Map.of("Ref", "WorkerRole"))));
    Template.fromStack(inner.getStack()).hasResourceProperties("AWS::SQS::Queue", Map.of("QueueName", "jobs"));
    System.out.println("The Java app synthesized what was expected.");
  }
}
