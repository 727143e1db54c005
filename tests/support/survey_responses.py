"""Made-up survey responses."""

from secrets import token_hex

from jinrolog.sim.onuw.survey import QUESTIONS, SurveyResponse, add_response


def response(strategy="balanced", **changes):
    skipped = dict.fromkeys(QUESTIONS)
    setting = {"blind": True, "commitment": 1, "scenario": "seer", "statements": 7, "comment": ""}
    return SurveyResponse(**{"game": token_hex(8), "strategy": strategy, **setting, **skipped, **changes})


def write_survey(path, **fun_by_strategy):
    for strategy, ratings in fun_by_strategy.items():
        for rating in ratings:
            add_response(path, response(strategy, fun=rating))
    return path
