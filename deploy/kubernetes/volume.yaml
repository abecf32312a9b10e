# Holds the run directories. `landau plan` says how much a scan needs.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: landau-runs
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: { storage: 5Gi }
