-- Which villages stay out of all statistics, and why?
SELECT village, coalesce(problem, 'the game is not finished') AS reason
FROM villages
WHERE problem IS NOT NULL OR NOT finished
ORDER BY village;
