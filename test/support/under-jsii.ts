// Import this before the package, which looks once whether jsii runs the process.
process.env.JSII_AGENT = 'Test/1';
