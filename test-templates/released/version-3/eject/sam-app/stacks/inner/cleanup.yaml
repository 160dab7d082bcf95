Resources:
  Sweeper:
    Type: AWS::Lambda::Function
    Properties:
      Role: !ImportValue sweeper-role
      Runtime: python3.13
      Handler: sweep.run
      Code: ../../tools/sweep.py
