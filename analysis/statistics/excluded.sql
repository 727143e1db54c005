-- Which villages stay out of all statistics, and why?
SELECT
    village,
    coalesce(problem, if(finished, 'its talk is in a language that no rule reads', 'the game is not finished')) AS reason
FROM villages LEFT JOIN extractions USING (village)
WHERE problem IS NOT NULL OR NOT finished OR language = 'unknown'
ORDER BY village;
