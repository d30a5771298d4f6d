from etcs_orchestrator.cli import main

main()
