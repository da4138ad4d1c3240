AWSTemplateFormatVersion: "2010-09-09"
Description: Three Bedrock guardrails that match Briefgate's built-in tiers.

Parameters:
  Prefix:
    Type: String
    Default: briefgate
    AllowedPattern: "[0-9a-zA-Z_-]{1,35}"

Resources:
  Dev:
    Type: AWS::Bedrock::Guardrail
    Properties:
      Name:
        Fn::Sub: ${Prefix}-dev
      BlockedInputMessaging: The prompt was blocked.
      BlockedOutputsMessaging: The reply was blocked.
      ContentPolicyConfig:
        FiltersConfig:
          - { Type: HATE, InputStrength: LOW, OutputStrength: LOW }
          - { Type: INSULTS, InputStrength: LOW, OutputStrength: LOW }
          - { Type: SEXUAL, InputStrength: LOW, OutputStrength: LOW }
          - { Type: VIOLENCE, InputStrength: LOW, OutputStrength: LOW }
          - { Type: MISCONDUCT, InputStrength: LOW, OutputStrength: LOW }
          - { Type: PROMPT_ATTACK, InputStrength: LOW, OutputStrength: NONE }
      SensitiveInformationPolicyConfig:
        PiiEntitiesConfig:
          - { Type: CREDIT_DEBIT_CARD_NUMBER, Action: ANONYMIZE }
          - { Type: US_SOCIAL_SECURITY_NUMBER, Action: ANONYMIZE }
          - { Type: INTERNATIONAL_BANK_ACCOUNT_NUMBER, Action: ANONYMIZE }
          - { Type: AWS_ACCESS_KEY, Action: ANONYMIZE }
          - { Type: AWS_SECRET_KEY, Action: ANONYMIZE }
          - { Type: PASSWORD, Action: ANONYMIZE }
  DevVersion:
    Type: AWS::Bedrock::GuardrailVersion
    Properties:
      GuardrailIdentifier:
        Fn::GetAtt: [Dev, GuardrailId]

  Prod:
    Type: AWS::Bedrock::Guardrail
    Properties:
      Name:
        Fn::Sub: ${Prefix}-prod
      BlockedInputMessaging: The prompt was blocked.
      BlockedOutputsMessaging: The reply was blocked.
      ContentPolicyConfig:
        FiltersConfig:
          - { Type: HATE, InputStrength: MEDIUM, OutputStrength: MEDIUM }
          - { Type: INSULTS, InputStrength: MEDIUM, OutputStrength: MEDIUM }
          - { Type: SEXUAL, InputStrength: MEDIUM, OutputStrength: MEDIUM }
          - { Type: VIOLENCE, InputStrength: MEDIUM, OutputStrength: MEDIUM }
          - { Type: MISCONDUCT, InputStrength: MEDIUM, OutputStrength: MEDIUM }
          - { Type: PROMPT_ATTACK, InputStrength: MEDIUM, OutputStrength: NONE }
      SensitiveInformationPolicyConfig:
        PiiEntitiesConfig:
          - { Type: CREDIT_DEBIT_CARD_NUMBER, Action: ANONYMIZE }
          - { Type: US_SOCIAL_SECURITY_NUMBER, Action: ANONYMIZE }
          - { Type: INTERNATIONAL_BANK_ACCOUNT_NUMBER, Action: ANONYMIZE }
          - { Type: AWS_ACCESS_KEY, Action: ANONYMIZE }
          - { Type: AWS_SECRET_KEY, Action: ANONYMIZE }
          - { Type: PASSWORD, Action: ANONYMIZE }
      ContextualGroundingPolicyConfig:
        FiltersConfig:
          - { Type: GROUNDING, Threshold: 0.6 }
          - { Type: RELEVANCE, Threshold: 0.4 }
  ProdVersion:
    Type: AWS::Bedrock::GuardrailVersion
    Properties:
      GuardrailIdentifier:
        Fn::GetAtt: [Prod, GuardrailId]

  Enterprise:
    Type: AWS::Bedrock::Guardrail
    Properties:
      Name:
        Fn::Sub: ${Prefix}-enterprise
      BlockedInputMessaging: The prompt was blocked.
      BlockedOutputsMessaging: The reply was blocked.
      ContentPolicyConfig:
        FiltersConfig:
          - { Type: HATE, InputStrength: HIGH, OutputStrength: HIGH }
          - { Type: INSULTS, InputStrength: HIGH, OutputStrength: HIGH }
          - { Type: SEXUAL, InputStrength: HIGH, OutputStrength: HIGH }
          - { Type: VIOLENCE, InputStrength: HIGH, OutputStrength: HIGH }
          - { Type: MISCONDUCT, InputStrength: HIGH, OutputStrength: HIGH }
          - { Type: PROMPT_ATTACK, InputStrength: HIGH, OutputStrength: NONE }
      SensitiveInformationPolicyConfig:
        PiiEntitiesConfig:
          - { Type: CREDIT_DEBIT_CARD_NUMBER, Action: BLOCK }
          - { Type: US_SOCIAL_SECURITY_NUMBER, Action: BLOCK }
          - { Type: INTERNATIONAL_BANK_ACCOUNT_NUMBER, Action: BLOCK }
          - { Type: AWS_ACCESS_KEY, Action: BLOCK }
          - { Type: AWS_SECRET_KEY, Action: BLOCK }
          - { Type: PASSWORD, Action: BLOCK }
      ContextualGroundingPolicyConfig:
        FiltersConfig:
          - { Type: GROUNDING, Threshold: 0.8 }
          - { Type: RELEVANCE, Threshold: 0.6 }
  EnterpriseVersion:
    Type: AWS::Bedrock::GuardrailVersion
    Properties:
      GuardrailIdentifier:
        Fn::GetAtt: [Enterprise, GuardrailId]

Outputs:
  DevId:
    Value:
      Fn::GetAtt: [Dev, GuardrailId]
  ProdId:
    Value:
      Fn::GetAtt: [Prod, GuardrailId]
  EnterpriseId:
    Value:
      Fn::GetAtt: [Enterprise, GuardrailId]
