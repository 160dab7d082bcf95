// Uses the module as a Go user would. The argument is the folder of the test templates.
package main

import (
	"fmt"
	"os"

	"example.com/cdk-cfn-include/cdkcfninclude"
	"github.com/aws/aws-cdk-go/awscdk/v2"
	"github.com/aws/aws-cdk-go/awscdk/v2/assertions"
	"github.com/aws/aws-cdk-go/awscdk/v2/awss3"
	"github.com/aws/aws-cdk-go/awscdk/v2/awssqs"
	"github.com/aws/jsii-runtime-go"
)

type object = map[string]any

func file(name string) *cdkcfninclude.CfnIncludeProps {
	return &cdkcfninclude.CfnIncludeProps{TemplateFile: jsii.String(os.Args[1] + "/" + name)}
}

func main() {
	defer jsii.Close()
	stack := awscdk.NewStack(awscdk.NewApp(nil), jsii.String("Shop"), nil)

	shop := cdkcfninclude.NewCfnInclude(stack, jsii.String("Template"), file("shop/shop.yaml"))
	cdkcfninclude.IncludeAssertions_FromStack(stack).AssertUnchanged(file("shop/shop.yaml").TemplateFile, nil)
	bucket := shop.GetResource(jsii.String("Bucket")).(awss3.CfnBucket)
	bucket.SetBucketName(jsii.String("renamed"))
	bucket.AddOverride(jsii.String("Properties.ObjectLockEnabled"), true)
	shop.GetBucket(jsii.String("Bucket"), nil).GrantRead(shop.GetRole(jsii.String("WorkerRole")), nil)

	parent := cdkcfninclude.NewCfnInclude(stack, jsii.String("Parent"), file("cases/nested-stack-tags/template.yaml"))
	inner := parent.LoadNestedStack(jsii.String("Inner"), file("cases/nested-stack-tags/child.yaml"))
	inner.IncludedTemplate.GetResource(jsii.String("Jobs")).(awssqs.CfnQueue).SetQueueName(jsii.String("jobs"))

	template := assertions.Template_FromStack(stack, nil)
	template.HasResourceProperties(jsii.String("AWS::S3::Bucket"), object{"BucketName": "renamed", "ObjectLockEnabled": true})
	template.HasResourceProperties(jsii.String("AWS::SQS::Queue"), object{"DelaySeconds": "5"})
	template.HasResourceProperties(jsii.String("AWS::IAM::Policy"), object{"Roles": []any{object{"Ref": "WorkerRole"}}})
	assertions.Template_FromStack(inner.Stack, nil).HasResourceProperties(jsii.String("AWS::SQS::Queue"), object{"QueueName": "jobs"})
	fmt.Println("The Go app synthesized what was expected.")
}
