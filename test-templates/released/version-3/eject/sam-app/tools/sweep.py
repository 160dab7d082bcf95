def run(event, context):
    return "swept"
