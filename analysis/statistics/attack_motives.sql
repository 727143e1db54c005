-- Do werewolves attack the trusted, or those who suspect them? Of the nights on which they could attack a `kind` of
-- player, those on which they did. `trusted` and `suspected` go by the sum of the opinions that the living hold of a
-- player. A claim draws attacks by itself, so only players without one count, and nights on which one of them is
-- attacked. By chance, the victim is drawn by lot among those who are human and outlive the vote.
WITH standings AS (
    SELECT village, day, target AS name, sum(lean) AS lean FROM held_opinions GROUP BY ALL
),
suspecters AS (
    SELECT village, day, speaker AS name, bool_or(role = 'werewolf') AS is_right
    FROM held_opinions JOIN (SELECT village, name AS target, role FROM players) USING (village, target)
    WHERE lean > 0
    GROUP BY ALL
),
prey AS (
    SELECT
        population, village, day, lean, is_right, 1 / count(*) OVER night AS lot,
        lean < 0 AND lean = min(lean) OVER night AS is_most_trusted, attacks.name IS NOT NULL AS attacked
    FROM player_days
    ANTI JOIN (SELECT village, day, target AS name FROM actions WHERE kind = 'execute') USING (village, day, name)
    LEFT JOIN (SELECT DISTINCT village, day, target AS name FROM actions WHERE kind = 'attack') AS attacks USING (village, day, name)
    LEFT JOIN standings USING (village, day, name)
    LEFT JOIN suspecters USING (village, day, name)
    WHERE role <> 'werewolf' AND claim IS NULL
    WINDOW night AS (PARTITION BY village, day)
    QUALIFY count(attacks.name) OVER night = 1
),
classed AS (
    SELECT *, unnest([
        if(is_most_trusted, 'most_trusted', NULL), CASE WHEN lean < 0 THEN 'trusted' WHEN lean > 0 THEN 'suspected' END,
        CASE WHEN is_right THEN 'suspects_a_werewolf' WHEN NOT is_right THEN 'suspects_only_humans' END
    ]) AS kind
    FROM prey
)
SELECT population, kind, village, count(*) FILTER (attacked) AS count, count(DISTINCT day) AS total, sum(lot) AS expected
FROM classed
WHERE kind IS NOT NULL
GROUP BY ALL;
