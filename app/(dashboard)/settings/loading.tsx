export { LoadingRows as default } from "@/components/ui/skeleton.tsx";
